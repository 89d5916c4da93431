package dev.ait.daemon.attempt.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.CleanReport;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class AttemptCleanerTest extends AttemptTestCase {
    @Test
    void removesAnAttemptThatWasSquashedOntoItsTargetAndThenEditedThere() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        String squash = checkout.commit("a", "a\n");
        checkout.commit("a", "rewritten\n");

        assertCleanReports(Sweep.ROUTINE, "remove", "landed on main");

        assertThat(attempt.workspace()).doesNotExist();
        assertThat(repo.reload(attempt).resultPromotionOid()).isEqualTo(squash);
    }

    @Test
    void aCleanUpThatMustWaitSaysSo() {
        Repo shared = repo.services().repo;
        AsyncResult<CleanReport> report;
        try (HeldLocks turn = shared.lockCleaning(repo.caller())) {
            report = AsyncResult.start(() -> repo.services().cleaner.clean(repo.caller(), Sweep.ROUTINE));
            Pause.until(() -> !repo.user.progress.isEmpty(), Duration.ofMinutes(1));
        }

        assertThat(report.get().items()).isEmpty();
        assertThat(repo.user.progress).startsWith("waiting for another clean-up");
    }

    @Test
    void keepsALandedAttemptThatHasUncommittedChanges() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        checkout.git("merge", "-q", "ait/work");
        repo.worktree(attempt).write("draft", "draft\n");

        assertCleanReports(Sweep.ROUTINE, "keep", "uncommitted changes");

        assertThat(repo.worktree(attempt).read("draft")).isEqualTo("draft\n");
    }

    @Test
    void aDryRunRemovesNothing() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        checkout.git("merge", "-q", "ait/work");

        assertCleanReports(new Sweep(Sweep.Scope.EXPIRED, Sweep.Mode.DRY_RUN), "remove", "landed on main");

        assertUnchanged(attempt);
    }

    @Test
    void restoresAMissingWorktree() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        Disk.delete(attempt.workspace());

        assertCleanReports(Sweep.ROUTINE, "repair", "its worktree was missing");

        assertThat(repo.worktree(attempt).read("a")).isEqualTo("a\n");
    }

    private void assertCleanReports(Sweep sweep, String action, String reason) {
        assertThat(repo.services().cleaner.clean(repo.caller(), sweep).items())
                .extracting(CleanReport.Item::name, CleanReport.Item::action, CleanReport.Item::reason)
                .containsExactly(tuple("work", action, reason));
    }
}
