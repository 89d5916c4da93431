package dev.ait.daemon.provenance.blame;

import static dev.ait.daemon.provenance.Blames.attributed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CommitNoteWriterTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @ParameterizedTest
    @EnumSource(names = {"REBASE", "SQUASH", "MERGE"})
    void authorsSurviveAPromotionAndTheLossOfTheCheckpoints(PromoteStrategy strategy) {
        String file = "sub/numbers.txt";
        String numbers = repo.checkout.read(file);
        TestRun agent = repo.agent("count")
                .prompt("Go")
                .edit(file, numbers + "one\n")
                .shell("git commit -qam One")
                .stop();
        agent.dir().write(file, numbers + "one\ntwo\n");
        Attempt attempt = agent.finish();
        repo.checkout.commit(file, "upstream\n" + numbers);

        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(null, strategy, null, null, false));
        repo.checkout.sh("git update-ref -d %s; git reflog expire --expire=now --all; git gc -q --prune=now"
                .formatted(Checkpoints.ref(attempt.id())));

        assertThat(attributed(repo, file)).containsExactly("one: agent tool Edit", "two: human attempt");
    }

    @Test
    void aCommitThatTheAgentCherryPickedIsNotItsWork() {
        repo.checkout.sh("git switch -qc side; echo 'by a colleague, long ago' > side.txt; git add side.txt;"
                + " git commit -qm Side --date=2020-01-01T00:00Z; git switch -q main");

        repo.promote(repo.agent("pick")
                .shell("git cherry-pick side")
                .edit("own.txt", "own\n")
                .finish());

        assertThat(attributed(repo, "side.txt")).isEmpty();
        assertThat(attributed(repo, "own.txt")).containsExactly("own: agent tool Edit");
    }
}
