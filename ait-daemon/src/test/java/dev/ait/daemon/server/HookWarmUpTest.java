package dev.ait.daemon.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.sqlite.SqliteConnections;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import java.sql.SQLException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HookWarmUpTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void worksWhileTheRepositorysDatabaseIsLockedAndLeavesNothing() throws SQLException {
        RepoLayout layout = repo.services().repo.layout();
        repo.attempt("real", "touch a");

        try (java.sql.Connection other = SqliteConnections.connect(layout.database(), false)) {
            SqliteConnections.dsl(other).execute("BEGIN IMMEDIATE");
            try (HookWarmUp warmUp = new HookWarmUp(layout, repo.caller())) {
                IntStream.range(0, 6).forEach(round -> warmUp.round());

                assertThat(warmUp.round())
                        .extracting(Attempt::agentId)
                        .hasSize(4)
                        .containsOnly("ait:rehearsal");
            }
        }

        assertThat(layout.state()).isDirectoryNotContaining("glob:**/warm-up*");
    }
}
