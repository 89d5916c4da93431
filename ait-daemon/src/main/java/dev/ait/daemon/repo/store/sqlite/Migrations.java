package dev.ait.daemon.repo.store.sqlite;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.DiskSync;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Executor;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.sqlite.SQLiteConfig;

/** Brings the schema up to date. Flyway is slow to load, so it runs only for an upgrade. */
public final class Migrations {
    /** The number of the last file in db/migration. */
    static final int LATEST = 7;

    private static final String HISTORY = "flyway_schema_history";

    private Migrations() {}

    public static void bringUpToDate(Path file) throws SQLException {
        bringUpToDate(file, Runnable::run);
    }

    /** An upgrade, which can take long, is passed to {@code upgrading} to be run. */
    public static void bringUpToDate(Path file, Executor upgrading) throws SQLException {
        if (!Files.exists(file)) {
            create(file);
        }
        int found = version(file);
        if (found > LATEST) {
            throw new AitException(
                            ErrorCode.STORAGE,
                            "%s was written by a newer ait (schema %d; this one knows %d) and has been left as it is"
                                    .formatted(file, found, LATEST))
                    .hint("upgrade ait");
        }
        if (found < LATEST) {
            upgrading.execute(() -> upgrade(file));
        }
    }

    /** The database as it was before the last upgrade. An older ait can open it. */
    public static Path copyOf(Path file) {
        return Path.of(file + ".before-upgrade");
    }

    /** All migrations run in one transaction, so a failure or a kill leaves the database as it was. */
    private static void upgrade(Path file) {
        try {
            copy(file);
            flyway(file).migrate();
        } catch (SQLException | FlywayException e) {
            AitException cause = DatabaseDamage.failure(file, e);
            AitException failure = new AitException(
                    ErrorCode.STORAGE,
                    "the upgrade has failed and changed nothing: "
                            + Texts.firstLine(String.valueOf(cause.getMessage())),
                    e);
            cause.hints().forEach(failure::hint);
            throw Files.exists(copyOf(file)) ? failure.hint(copyOf(file) + " is a copy of the database") : failure;
        }
    }

    private static void copy(Path file) throws SQLException {
        Path draft = Path.of(file + ".draft");
        Disk.delete(draft);
        try (java.sql.Connection connection =
                        SqliteConnections.source(file, new SQLiteConfig()).getConnection();
                java.sql.PreparedStatement copy = connection.prepareStatement("VACUUM INTO ?")) {
            copy.setString(1, draft.toString());
            copy.execute();
            DiskSync.file(draft);
            Disk.rename(draft, copyOf(file));
        } finally {
            Disk.delete(draft);
        }
    }

    static Flyway flyway(Path file) {
        return Flyway.configure()
                .dataSource(SqliteConnections.source(file, new SQLiteConfig()))
                .group(true)
                .load();
    }

    /**
     * Copies the empty database that the build has migrated. First deletes any journal files of an earlier database,
     * which SQLite would apply to the new one.
     */
    private static void create(Path file) {
        Path draft = Path.of(file + ".draft");
        try (InputStream empty = requireNonNull(Migrations.class.getResourceAsStream("empty.sqlite3"))) {
            Files.write(draft, empty.readAllBytes(), CREATE, TRUNCATE_EXISTING, SYNC);
        } catch (IOException e) {
            throw Disk.failure("write", file, e);
        }
        List.of("-wal", "-shm", "-journal").forEach(suffix -> Disk.delete(Path.of(file + suffix)));
        Disk.rename(draft, file);
    }

    static int version(Path file) throws SQLException {
        try (java.sql.Connection connection = SqliteConnections.connect(file, true)) {
            boolean migrated =
                    SqliteConnections.value(connection, "SELECT name FROM sqlite_master WHERE name = '" + HISTORY + "'")
                            != null;
            return migrated
                    ? Integer.parseInt(requireNonNullElse(
                            SqliteConnections.value(connection, "SELECT max(CAST(version AS INTEGER)) FROM " + HISTORY),
                            "0"))
                    : 0;
        }
    }
}
