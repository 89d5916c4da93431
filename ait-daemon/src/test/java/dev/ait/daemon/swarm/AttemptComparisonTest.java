package dev.ait.daemon.swarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.report.overview.AttemptBoard;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Swarm;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptComparisonTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aFailedRunRanksBelowALargerChange() {
        assertThat(rank(repo.attempt("failed", "echo 1 > a; exit 1"), repo.attempt("large", "seq 9 > a")))
                .extracting(Swarm.Rank::attemptName, Swarm.Rank::eligible)
                .containsExactly(tuple("large", true), tuple("failed", false));
    }

    @Test
    void editsToExistingTestsAreFlaggedButNewTestsAreNot() {
        repo.checkout.commit("tests/old.sh", "false\n");

        List<Swarm.Rank> ranking = rank(repo.attempt("cheat", "echo true > tests/old.sh; echo true > tests/new.sh"));

        assertThat(ranking.get(0).reasons()).contains("it edited or deleted existing tests: tests/old.sh");
    }

    private List<Swarm.Rank> rank(Attempt... attempts) {
        AttemptBoard board = new AttemptBoard(repo.services().repo);
        return AttemptComparison.rank(
                repo.services().repo,
                repo.caller(),
                Stream.of(attempts).map(board::row).toList());
    }

    @Test
    void aRankThatWasStoredBeforeThereWereMarksHasNone() {
        assertThat(Json.read("{\"place\": 1, \"subtask\": \"a\"}", Swarm.Rank.class)
                        .ownVersions())
                .isEmpty();
    }
}
