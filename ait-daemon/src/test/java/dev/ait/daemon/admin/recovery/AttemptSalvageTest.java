package dev.ait.daemon.admin.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptSalvageTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void anOpenAttemptIsRebuiltFromGitAndCanBePromoted() {
        Attempt attempt = repo.attempt("work", "echo a > a");

        salvageIntoAnEmptyDatabase();

        assertThat(repo.reload(attempt))
                .returns("work", Attempt::name)
                .returns(attempt.intentId(), Attempt::intentId)
                .returns(attempt.workspace(), Attempt::workspace);
        repo.promote(attempt);
        assertThat(repo.checkout.read("a")).isEqualTo("a\n");
    }

    @Test
    void aDiscardedAttemptKeepsItsBackup() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.services().discarder.discard(repo.caller(), attempt.id());

        salvageIntoAnEmptyDatabase();

        assertThat(repo.reload(attempt).verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(repo.checkout.git("show", repo.reload(attempt).backupRef() + ":a"))
                .isEqualTo("a");
    }

    private void salvageIntoAnEmptyDatabase() {
        Path database = repo.services().repo.layout().database();
        Stream.of("", "-wal", "-shm").forEach(suffix -> Disk.delete(Path.of(database + suffix)));
        repo.restart().salvage();
    }
}
