package dev.ait.daemon.report.overview;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.KnownRepositories;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.sqlite.SqliteConnections;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.ListRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sqlite.SQLiteConfig;

class OtherRepositoriesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private OverviewService.Listing list() {
        return OtherRepositories.list(repo.caller(), Optional.empty());
    }

    private RepoLayout register(String name) {
        RepoLayout layout = RepoLayout.of(repo.outside.path().resolve(name + "/.git"));
        Disk.createDirectories(layout.state());
        KnownRepositories.add(layout, repo.caller());
        return layout;
    }

    @Test
    void saysWhatEachAgentWaitsForAndWhichHasDied() {
        repo.agent("asks").prompt("Go").hook("Notification", Map.of("message", "May I?"));
        repo.agent("answered").prompt("Go").stop();
        repo.agent("dead").prompt("Go").die();

        assertThat(list().rows())
                .extracting(
                        ListRow::name,
                        row -> row.attempt().state(),
                        row -> row.activity().waitsFor())
                .containsExactly(
                        tuple("asks", ListRow.State.WAITING, "May I?"),
                        tuple("answered", ListRow.State.WAITING, "your next prompt"),
                        tuple("dead", ListRow.State.FAILED, null));
    }

    @Test
    void aDatabaseOfTheFirstReleaseIsReadUnchangedAndADamagedOneIsAWarning() throws IOException, SQLException {
        register("gone");
        Files.writeString(register("damaged").database(), "not a database".repeat(100));
        Path old = register("old").database();
        Flyway.configure()
                .dataSource(SqliteConnections.source(old, new SQLiteConfig()))
                .target("1")
                .load()
                .migrate();
        try (java.sql.Connection connection =
                        SqliteConnections.source(old, new SQLiteConfig()).getConnection();
                java.sql.Statement sql = connection.createStatement()) {
            sql.execute(
                    "INSERT INTO intent (id, title, status, created_at, actor_type, actor_id) VALUES ('I', 'Old work', 'running', '', '', '')");
            sql.execute("""
                    INSERT INTO attempt (id, name, intent_id, ordinal, agent_id, workspace_kind, workspace_path, workspace_present,
                        branch, base_oid, head_oid, started_at, reported_status, verified_status, token_hash)
                    VALUES ('A', 'old-work', 'I', 1, 'x:y', 'worktree', 'w', 1, 'b', '', '', '2025-01-01T00:00:00Z', 'running', 'pending', '')""");
        }
        byte[] before = Files.readAllBytes(old);

        OverviewService.Listing listing = list();

        assertThat(listing.rows())
                .extracting(ListRow::name, ListRow::repository)
                .containsExactly(tuple("old-work", repo.outside.path() + "/old"));
        assertThat(listing.warnings()).singleElement().asString().contains("damaged is left out");
        assertThat(old).hasBinaryContent(before);
    }
}
