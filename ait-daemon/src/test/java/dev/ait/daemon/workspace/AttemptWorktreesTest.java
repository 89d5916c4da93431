package dev.ait.daemon.workspace;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptWorktreesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aFailingCheckoutFilterLeavesNoAttempt() {
        repo.checkout.commit(".gitattributes", "hello.txt filter=z\n");
        repo.checkout.sh(
                "git config filter.z.clean cat; git config filter.z.smudge false; git config filter.z.required true");

        assertRefused(ErrorCode.GIT_FAILED, () -> repo.attempt("work", "touch $HOME/ran"), "smudge");

        assertNoAttempt();
    }

    @Test
    void aFailingPostCheckoutGitHookLeavesNoAttempt() {
        repo.checkout.script(".git/hooks/post-checkout", "echo no thanks; exit 1");

        assertRefused(ErrorCode.GIT_FAILED, () -> repo.attempt("work", "touch $HOME/ran"), "no thanks");

        assertNoAttempt();
    }

    @Test
    void aFailingPostCreateHookLeavesNoAttempt() {
        repo.configure("[hooks]\npost_create = ['echo no network; exit 3']");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.attempt("work", "touch $HOME/ran"), "status 3");

        assertThat(repo.user.progress).contains("no network");
        assertNoAttempt();
    }

    @Test
    void aNameInUseIsRefusedAndItsAttemptIsKept() {
        Attempt first = repo.attempt("work", "echo first > a");

        assertRefused(ErrorCode.ALREADY_EXISTS, () -> repo.attempt("work", "echo second > a"), "'work' is taken");

        assertThat(repo.worktree(first).read("a")).isEqualTo("first\n");
    }

    @Test
    void worktreesGoToTheConfiguredDirectory() {
        repo.configure("[worktree]\ndir = '~/trees/{repo}'\n");

        assertThat(repo.attempt("work", "touch a").workspace())
                .isEqualTo(repo.outside.path().resolve("home/trees/repo/work"));
    }

    @Test
    void promotingADeletedWorktreeLandsItsCheckpoint() {
        repo.promote(deletedWithUncommittedWork());

        assertThat(repo.checkout.read("draft")).isEqualTo("precious\n");
    }

    @Test
    void cleaningRestoresADeletedWorktreeThatHadUncommittedWork() {
        Attempt attempt = deletedWithUncommittedWork();

        repo.services().cleaner.clean(repo.caller(), Sweep.ROUTINE);

        assertThat(repo.worktree(attempt).read("draft")).isEqualTo("precious\n");
    }

    @Test
    void aDeletedWorktreesCheckpointSurvivesADiscardAndItsUndo() {
        Attempt attempt = deletedWithUncommittedWork();

        repo.services().discarder.discard(repo.caller(), attempt.id());
        assertThat(repo.checkout.git("show", "refs/ait/backups/work:draft")).isEqualTo("precious");
        repo.services().undoer.undo(repo.caller(), null);

        assertThat(repo.worktree(attempt).read("draft")).isEqualTo("precious\n");
    }

    private Attempt deletedWithUncommittedWork() {
        Attempt attempt = repo.attempt("work", "echo precious > draft; exit 3");
        Disk.delete(attempt.workspace());
        return attempt;
    }

    private void assertNoAttempt() {
        assertThat(repo.outside.has("home/ran")).isFalse();
        assertThat(repo.checkout.git("branch", "--list", "ait/*")).isEmpty();
        assertThat(repo.checkout.git("worktree", "list")).hasLineCount(1);
        List<Attempt> stored =
                repo.services().repo.store().read(tx -> tx.attempts().newest(1));
        assertThat(stored).isEmpty();
    }
}
