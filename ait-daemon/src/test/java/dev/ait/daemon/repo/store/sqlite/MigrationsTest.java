package dev.ait.daemon.repo.store.sqlite;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.store.Store;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.util.Optional;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteConfig;

class MigrationsTest {
    /** Flyway runs only below LATEST, so a file beyond it would never reach an existing database. */
    @Test
    void theLatestVersionIsThatOfTheLastFile(@TempDir Path directory) throws SQLException {
        Path database = directory.resolve("state.sqlite3");
        Migrations.bringUpToDate(database);
        assertThat(Migrations.version(database)).isEqualTo(Migrations.LATEST);
        assertThat(Migrations.flyway(database).migrate().migrationsExecuted).isZero();
    }

    @Test
    void anOlderDatabaseIsMigrated(@TempDir Path directory) throws IOException, SQLException {
        Path database = Files.createFile(directory.resolve("state.sqlite3"));

        Migrations.bringUpToDate(database);

        assertThat(Migrations.version(database)).isEqualTo(Migrations.LATEST);
    }

    @Test
    void anUpgradeThatFailsHalfWayChangesNothingAndLeavesACopy(@TempDir Path directory) throws SQLException {
        Path database = directory.resolve("state.sqlite3");
        Flyway.configure()
                .configuration(Migrations.flyway(database).getConfiguration())
                .target("1")
                .load()
                .migrate();
        execute(database, "CREATE TABLE carried (in_the_way)");

        assertRefused(ErrorCode.STORAGE, () -> Migrations.bringUpToDate(database), "already exists", ".before-upgrade");

        assertThat(Migrations.version(database)).isEqualTo(1);
        assertThat(Migrations.version(Migrations.copyOf(database))).isEqualTo(1);

        execute(database, "DROP TABLE carried");
        Migrations.bringUpToDate(database);

        assertThat(Migrations.version(database)).isEqualTo(Migrations.LATEST);
        assertThat(Migrations.version(Migrations.copyOf(database))).isEqualTo(1);
    }

    @Test
    void aDeletedDatabasesLogDoesNotReachTheNextOne(@TempDir Path directory) throws IOException {
        Path database = directory.resolve("state.sqlite3");
        Path log = directory.resolve("state.sqlite3-wal");
        byte[] written;
        try (Store store = Store.open(database, directory, Clock.systemUTC())) {
            store.update(tx -> tx.setSetting("old", "value"));
            written = Files.readAllBytes(log);
        }
        Files.delete(database);
        Files.write(log, written);

        try (Store store = Store.open(database, directory, Clock.systemUTC())) {
            Optional<String> old = store.read(tx -> tx.setting("old"));
            assertThat(old).isEmpty();
        }
    }

    private static void execute(Path database, String sql) throws SQLException {
        try (java.sql.Connection connection =
                SqliteConnections.source(database, new SQLiteConfig()).getConnection()) {
            SqliteConnections.value(connection, sql);
        }
    }
}
