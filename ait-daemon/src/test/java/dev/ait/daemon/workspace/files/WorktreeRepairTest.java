package dev.ait.daemon.workspace.files;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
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
    @ValueSource(strings = {"rm .git", PRUNE, "echo rubbish > .git", "rm .git; git init -q"})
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

    @Test
    void whatAppearsInPlaceOfADeletedWorktreeIsNotTakenForIt() {
        Attempt attempt = repo.attempt("work", "touch a");
        Disk.delete(attempt.workspace());
        repo.worktree(attempt).write(".cache/server", "made again\n");

        assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt));

        assertThat(checkout.git("ls-tree", "--name-only", "ait/work", "hello.txt"))
                .isEqualTo("hello.txt");
    }
}
