package dev.ait.daemon.memory.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.memory.TestMemory;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MemorySearchTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void ofEqualMatchesThoseThatShareTheirFilesComeFirst() {
        repo.attempt("tune-cache", "echo 1 > store.py");
        repo.attempt("warm-cache", "echo 2 > store.py");
        Attempt apart = repo.attempt("name-cache", "echo 3 > words.md");

        assertThat(memory.search("cache").get(0).text()).contains("store.py");
        assertThat(memory.search("naming caches").get(0).id()).isEqualTo(apart.id());
    }

    @Test
    void notesOfThePythonAitAreIndexedAndCommonTermsStillFindThem() throws SQLException {
        try (Connection database = DriverManager.getConnection(
                        "jdbc:sqlite:" + repo.services().repo.layout().database());
                Statement statement = database.createStatement()) {
            // More notes than a search reads for one term, and only the oldest is about yaks.
            statement.executeUpdate("""
                    WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n < 600)
                    INSERT INTO note (id, body, source, created_at, updated_at)
                    SELECT 'note:' || n, 'Caching queries' || iif(n = 0, ' on yaks', ''), 'manual',
                        '2025-01-01T00:00:00Z', '2025-01-01T00:00:00Z'
                    FROM numbers""");
        }

        assertThat(memory.search("cached yak query").get(0).id()).isEqualTo("note:0");
        assertThat(memory.recall("cached query").text()).containsOnlyOnce("] Caching queries");
    }
}
