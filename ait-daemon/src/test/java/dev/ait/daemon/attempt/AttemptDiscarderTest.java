package dev.ait.daemon.attempt;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;

class AttemptDiscarderTest extends AttemptTestCase {
    @Test
    void removesTheWorktreeAndBranchButBacksUpUncommittedWork() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.worktree(attempt).write("draft", "draft\n");

        discard(attempt);

        assertThat(status(attempt)).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(checkout.git("branch", "--list", "ait/*")).isEmpty();
        assertThat(checkout.git("show", repo.reload(attempt).backupRef() + ":draft"))
                .isEqualTo("draft");
    }

    @Test
    void aRunningAttemptIsRefused() {
        TestRun run = repo.agent("busy").edit("a", "a\n");

        assertRefused(ErrorCode.BUSY, () -> discard(run.attempt()), "still running");

        assertThat(run.dir().read("a")).isEqualTo("a\n");
    }

    @Test
    void aPromotedAttemptLosesOnlyTheWorktreeThatWasKept() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(null, null, null, null, true));

        discard(attempt);

        assertThat(attempt.workspace()).doesNotExist();
        assertThat(status(attempt)).isEqualTo(VerifiedStatus.PROMOTED);
        assertRefused(ErrorCode.WRONG_STATE, () -> discard(attempt), "has been promoted");
    }
}
