package dev.ait.daemon.repo.store.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.jooq.DSLContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqliteConnectionsTest {
    /** SQLite's dot-file layer has no shared memory, like some network file systems. Sync level 1 is normal, 2 full. */
    @ParameterizedTest
    @CsvSource({"unix, wal, 1", "unix-dotfile, delete, 2"})
    void withoutWalTheRollbackJournalIsSyncedInFull(String layer, String journal, int sync, @TempDir Path directory)
            throws SQLException {
        String url = "jdbc:sqlite:" + directory.resolve("state.sqlite3").toUri() + "?vfs=" + layer;
        try (var connection = DriverManager.getConnection(url)) {
            DSLContext sql = SqliteConnections.dsl(connection);
            SqliteConnections.chooseJournal(connection);
            sql.execute("CREATE TABLE kept AS SELECT 'work' AS what");

            assertThat(sql.fetchValue("PRAGMA journal_mode")).isEqualTo(journal);
            assertThat(sql.fetchValue("PRAGMA synchronous")).isEqualTo(sync);
        }
        try (var connection = DriverManager.getConnection(url)) {
            assertThat(SqliteConnections.dsl(connection).fetchValue("SELECT what FROM kept"))
                    .isEqualTo("work");
        }
    }
}
