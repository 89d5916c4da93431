package dev.ait.daemon.workspace.project;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ProjectHooksTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void whatPreCommitWritesIsCommitted() {
        repo.configure("[hooks]\npre_commit = ['echo formatted > a']");

        repo.attempt("work", "echo raw > a");

        assertThat(repo.checkout.git("show", "ait/work:a")).isEqualTo("formatted");
    }

    @Test
    void whatPostCreateWritesIsNotCreditedToTheAgent() {
        repo.configure("[hooks]\npost_create = ['echo generated > lock.txt']");

        repo.promote(repo.attempt("work", "echo raw > a"));

        assertThat(repo.services().blame.blame(repo.caller(), "lock.txt", null).lines())
                .extracting(Blame.Line::origin)
                .containsExactly(Blame.Origin.UNKNOWN);
    }

    @Test
    void aPreMergeHookThatEditsFilesStopsThePromotionUnlessHooksAreSkipped() {
        repo.configure("[hooks]\npre_merge = ['echo meddled > a']\npre_remove = ['false']");
        Attempt attempt = repo.attempt("work", "echo raw > a");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt), "changed what it was to judge");
        assertThat(repo.checkout.has("a")).isFalse();

        repo.user.skipsHooks = true;
        assertThat(repo.promote(attempt).verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
    }
}
