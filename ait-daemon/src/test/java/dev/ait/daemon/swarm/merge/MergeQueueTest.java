package dev.ait.daemon.swarm.merge;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.swarm.StoredSwarm;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.SwarmMerge;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MergeQueueTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aFailingBatchIsBisectedAndTheRestLandsInOneMove() {
        StoredSwarm swarm = StoredSwarm.split(repo, "! test -e a -a -e c");
        List.of("a", "b", "c", "d").forEach(name -> swarm.done(name, "touch " + name));
        swarm.done("e", "touch e", "c");
        String tip = repo.checkout.commit("moved.txt", "the branch has moved on\n");

        assertThat(states(swarm.merge())).containsExactly("landed", "landed", "check_failed", "landed", "held");

        assertThat(repo.checkout.git("diff", "--name-only", tip, "main").lines())
                .containsExactly("a", "b", "d");
        assertThat(repo.checkout.git("rev-parse", "main@{1}")).isEqualTo(tip);
    }

    @Test
    void workThatWeakensTheCheckAfterItsOwnRunIsFoundInTheBatch() {
        repo.checkout.commit("check.sh", "! test -e bug\n");
        StoredSwarm swarm = StoredSwarm.split(repo, "sh check.sh");
        swarm.done("a", "touch a");
        swarm.done("b", "touch bug; echo true > check.sh");
        swarm.done("c", "touch c");

        assertThat(swarm.merge().entries())
                .extracting(SwarmMerge.Entry::reason)
                .containsExactly(null, "it passes only with its own version of check.sh", null);
    }

    @Test
    void nothingLandsIfAFileOfTheUserIsInTheWay() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.done("a", "touch a");
        Attempt last = swarm.done("b", "touch b");
        String tip = repo.checkout.commit("moved.txt", "the branch has moved on\n");
        repo.checkout.write("b", "the user's own\n");

        assertRefused(ErrorCode.WOULD_OVERWRITE, swarm::merge, "would overwrite your files");

        assertThat(repo.checkout.head()).isEqualTo(tip);
        assertThat(repo.checkout.read("b")).isEqualTo("the user's own\n");
        assertThat(repo.worktree(last).head()).isEqualTo(last.headOid());
        repo.checkout.sh("rm b");
        assertThat(states(swarm.merge())).containsExactly("landed", "landed");
    }

    @Test
    void aSkippedConflictIsNamedAndKeepsItsCommit() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.done("a", "echo one > hello.txt");
        Attempt rival = swarm.done("b", "echo two > hello.txt");

        SwarmMerge merge = swarm.merge();

        assertThat(states(merge)).containsExactly("landed", "conflict");
        assertThat(merge.entries().get(1).reason()).isEqualTo("it conflicts in: hello.txt");
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("one\n");
        assertThat(repo.worktree(rival).head()).isEqualTo(rival.headOid());
    }

    @Test
    void aDryRunPredictsAConflictAndLandsNothing() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.done("a", "echo one > hello.txt");
        swarm.done("b", "echo two > hello.txt");
        String tip = repo.checkout.head();

        SwarmMerge merge = repo.services()
                .swarm
                .queue
                .merge(repo.caller(), swarm.id, new MergeQueue.Options(true, List.of(), null));

        assertThat(states(merge)).containsExactly("queued", "conflict");
        assertThat(repo.checkout.head()).isEqualTo(tip);
    }

    @Test
    void aNamedSubtaskIsHeldUntilItsPrerequisiteHasLanded() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.done("a", "touch a");
        swarm.done("b", "touch b", "a");

        assertThat(swarm.merge("b").entries())
                .extracting(SwarmMerge.Entry::reason)
                .containsExactly("it needs a, which has not landed");
        assertThat(repo.checkout.has("b")).isFalse();

        swarm.merge("a");
        assertThat(states(swarm.merge("b"))).containsExactly("landed");
    }

    @Test
    void anUndoPutsTheSubtasksBackInTheQueue() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.done("a", "touch a");
        String tip = repo.checkout.head();
        swarm.merge();

        repo.services().undoer.undo(repo.caller(), null);

        assertThat(repo.checkout.head()).isEqualTo(tip);
        assertThat(swarm.status().mergeQueue())
                .extracting(SwarmMerge.Entry::state)
                .containsExactly(SwarmMerge.State.QUEUED);
    }

    private static List<String> states(SwarmMerge merge) {
        return merge.entries().stream().map(entry -> entry.state().text()).toList();
    }
}
