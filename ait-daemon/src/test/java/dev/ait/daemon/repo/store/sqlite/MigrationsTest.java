package dev.ait.daemon.repo.store.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
