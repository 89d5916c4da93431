package dev.ait.daemon.workspace.files;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorktreeRepairTest {
    private static final String PRUNE = "d=$(git rev-parse --git-common-dir); rm .git; git -C $d worktree prune";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rm .git",
                PRUNE,
                "echo rubbish > .git",
                ": > $(git rev-parse --git-path index)",
                "rm .git; git init -q"
            })
    void workLandsAfterTheAgentHasCutTheWorktreeOff(String damage) {
        Attempt attempt = repo.attempt("work", "touch a; git add a; git commit -qm A; touch b; " + damage);

        repo.promote(attempt);

        assertThat(checkout.git("ls-files", "a", "b", "hello.txt")).isEqualTo("a\nb\nhello.txt");
        assertThat(checkout.git("worktree", "list").lines()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rm .git", PRUNE, PRUNE + "; git -C $d branch -qD ait/work"})
    void aWorktreeThatWasCutOffLaterCanBeDiscarded(String damage) {
        Attempt attempt = repo.attempt("work", "touch a");
        repo.worktree(attempt).sh("touch b; " + damage);

        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(checkout.git("ls-tree", "--name-only", "refs/ait/backups/work", "a", "b"))
                .isEqualTo("a\nb");
    }

    @Test
    void aRepositoryThatTheAgentMadeInItsPlaceIsKept() {
        repo.attempt(
                "work", "rm .git; git init -q; git -c user.name=A -c user.email=a@a commit -q --allow-empty -m Inner");

        assertThat(checkout.sh("git --git-dir=\"$(echo .ait/set-aside/work.git.*)\" log --format=%s"))
                .isEqualTo("Inner");
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("set-aside"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mkdir -p work/sub; echo x > work/sub/numbers.txt",
                "echo x > work",
                "ln -s ../../repo work",
                "ln -s other work"
            })
    void whatAppearsInPlaceOfADeletedWorktreeIsMovedAsideAndTheWorkLands(String replacement) {
        repo.attempt("other", "touch other");
        Attempt attempt = repo.attempt("work", "touch a; git add a; git commit -qm A; touch b; exit 1");
        repo.worktree(attempt).sh("cd ..; rm -r work; " + replacement);

        assertThat(repo.services()
                        .promoter
                        .plan(repo.caller(), attempt, Promoter.Options.DEFAULT)
                        .files())
                .containsExactly("a", "b");
        repo.promote(attempt);

        assertThat(checkout.git("diff", "--name-status", attempt.baseRefOid())).isEqualTo("A\ta\nA\tb");
        String warning = repo.user.warnings.stream()
                .filter(text -> text.contains("in its place"))
                .findFirst()
                .orElseThrow();
        assertThat(Disk.exists(Path.of(warning.substring(warning.lastIndexOf(' ') + 1))))
                .isTrue();
    }

    @Test
    void anAttemptWithSomethingElseInItsPlaceCanBeDiscarded() {
        Attempt attempt = repo.attempt("work", "touch a; exit 1");
        Disk.delete(attempt.workspace());
        repo.worktree(attempt).write(".cache/server", "made again\n");

        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(checkout.git("ls-tree", "--name-only", "refs/ait/backups/work"))
                .isEqualTo("a\nhello.txt\nsub");
        assertThat(repo.outside.sh("cat repo.ait/worktrees/work.found-*/.cache/server"))
                .isEqualTo("made again");
    }

    @Test
    void theDiffOfADeletedWorktreeHasTheCommitsThatAitHadNotSeen() {
        Attempt attempt = repo.attempt("work", "touch a");
        repo.worktree(attempt).commit("b", "b\n");
        Disk.delete(attempt.workspace());

        assertThat(repo.services().reader.span(repo.caller(), attempt).stat())
                .extracting(AttemptDiff.FileChange::path)
                .containsExactly("a", "b");
    }

    @Test
    void aWorktreeThatTheUserMovedHasAWayOn() {
        Attempt attempt = repo.attempt("work", "touch a");
        checkout.git("worktree", "move", attempt.workspaceRef(), "../moved");

        String hint = assertRefused(ErrorCode.BUSY, () -> repo.promote(attempt), "moved")
                .hints()
                .get(0);
        checkout.sh(hint.substring(hint.indexOf("git -C")));
        repo.promote(attempt);

        assertThat(checkout.has("a")).isTrue();
    }
}
