package dev.ait.daemon.attempt.promote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.swarm.StoredSwarm;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StacksTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private Attempt parent;

    @BeforeEach
    void makeParent() {
        parent = repo.attempt("parent", "echo p > p");
    }

    @Test
    void aRebaseMovesTheWholeStackAndOneUndoTakesItBack() {
        Attempt child = on(parent, "child", "echo c > c");
        Attempt grandchild = on(child, "grandchild", "echo g > g");
        repo.worktree(child).write("draft", "draft\n");
        repo.checkout.commit("later", "later\n");

        repo.services().rebaser.rebase(repo.caller(), parent.id(), null, false);

        assertThat(subjects(grandchild))
                .containsExactly("Try grandchild", "Try child", "Try parent", "Write later", "Start");
        assertThat(repo.reload(child).baseRefOid())
                .isEqualTo(repo.reload(parent).headOid());
        assertThat(repo.worktree(child).git("status", "--porcelain")).isEqualTo("?? draft");

        repo.services().undoer.undo(repo.caller(), null);
        assertThat(Stream.of(parent, child, grandchild))
                .allMatch(each -> repo.worktree(each).head().equals(each.headOid()));
        assertThat(repo.worktree(child).read("draft")).isEqualTo("draft\n");
    }

    @Test
    void aChildFollowsItsParentThroughASwarmsMergeAndBack() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        Attempt child = on(swarm.done("first", "touch first"), "child", "echo c > c");
        swarm.done("second", "touch second");

        swarm.merge();

        assertThat(repo.reload(child))
                .extracting(Attempt::baseRefName, Attempt::baseRefOid)
                .containsExactly("main", repo.checkout.head());
        repo.services().undoer.undo(repo.caller(), null);
        assertThat(repo.reload(child))
                .extracting(Attempt::baseRefName, Attempt::headOid)
                .containsExactly("ait/first", child.headOid());
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void aChildLandsOnlyItsOwnWorkAfterItsParent(PromoteStrategy strategy) {
        Attempt child = on(parent, "child", "echo c > c");
        repo.checkout.commit("later", "later\n");
        Promoter.Options options = new Promoter.Options(null, strategy, null, null, false);

        repo.services().promoter.promote(repo.caller(), parent.id(), options);
        repo.services().undoer.undo(repo.caller(), null);
        assertThat(repo.reload(child))
                .extracting(Attempt::baseRefName, Attempt::headOid)
                .containsExactly("ait/parent", child.headOid());

        repo.services().promoter.promote(repo.caller(), parent.id(), options);
        String landed = repo.checkout.head();
        repo.promote(child);
        assertThat(repo.checkout.git("log", "--format=%s", landed + "..main")).isEqualTo("Try child");
    }

    @Test
    void aChildThatWouldConflictStaysAsItIs() {
        Attempt child = on(parent, "child", "echo c > c");
        repo.checkout.commit("c", "mine\n");

        repo.promote(parent);

        assertThat(repo.worktree(child).head()).isEqualTo(child.headOid());
        assertThat(repo.worktree(child).git("status", "--porcelain")).isEmpty();
        assertThat(repo.user.hints).contains("ait attempt rebase child --onto main");
    }

    @Test
    void aRunningChildFollowsWhenItEnds() {
        TestRun run = TestRun.ofAgent(repo, repo.caller(repo.worktree(parent)), "child")
                .prompt("Go")
                .edit("c", "c\n");
        repo.checkout.commit("later", "later\n");

        repo.promote(parent);
        assertThat(run.dir().has("later")).isFalse();

        Attempt child = run.stop().finish();
        assertThat(child.baseRefName()).isEqualTo("main");
        assertThat(subjects(child)).containsExactly("Try child", "Try parent", "Write later", "Start");
    }

    @Test
    void aChildFollowsWhatTheParentsAgentAmendedOnItsOwnBranch() {
        TestRun run = repo.agent("busy")
                .prompt("Go")
                .shell("git switch -qc feature; echo b > b; git add b; git commit -qm First");
        Attempt child = on(run.attempt(), "child", "echo c > c");

        run.shell("echo more >> b; git commit -qa --amend -m Amended").stop().finish();

        assertThat(subjects(child)).containsExactly("Try child", "Amended", "Start");
    }

    @Test
    void aChildFollowsAParentThatWasSquashedOnTheRemote() {
        Attempt child = on(parent, "child", "echo c > c");
        repo.checkout.sh("git remote add origin ../nowhere;"
                + " git update-ref refs/remotes/origin/main $(git commit-tree -p main -m Squashed ait/parent^{tree})");

        repo.services().cleaner.clean(repo.caller(), Sweep.ROUTINE);

        assertThat(repo.reload(child).baseRefName()).isEqualTo("main");
        assertThat(subjects(child)).containsExactly("Try child", "Squashed", "Start");
    }

    private Attempt on(Attempt below, String name, String script) {
        return TestRun.ofScript(repo, repo.caller(repo.worktree(below)), name, script)
                .execute();
    }

    private List<String> subjects(Attempt attempt) {
        return repo.worktree(attempt).git("log", "--format=%s").lines().toList();
    }
}
