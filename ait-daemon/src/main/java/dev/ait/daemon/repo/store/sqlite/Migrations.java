package dev.ait.daemon.repo.store.sqlite;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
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
            upgrade(file);
        }
        // It would keep what 'ait attempt forget' erases.
        Disk.delete(copyOf(file));
    }

    /** The copy that is there during an upgrade, and after one that failed. */
    static Path copyOf(Path file) {
        return Path.of(file + ".before-upgrade");
    }

    /** All migrations run in one transaction, so a failure or a kill leaves the database as it was. */
    private static void upgrade(Path file) throws SQLException {
        Path draft = Path.of(file + ".draft");
        Disk.delete(draft);
        try (java.sql.Connection connection =
                        SqliteConnections.source(file, new SQLiteConfig()).getConnection();
                java.sql.PreparedStatement copy = connection.prepareStatement("VACUUM INTO ?")) {
            copy.setString(1, draft.toString());
            copy.execute();
        } catch (SQLException e) {
            Disk.delete(draft);
            throw e;
        }
        Disk.rename(draft, copyOf(file));
        try {
            flyway(file).migrate();
        } catch (FlywayException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new AitException(
                            ErrorCode.STORAGE,
                            "cannot upgrade %s: %s"
                                    .formatted(file, Texts.firstLine(String.valueOf(cause.getMessage()))),
                            e)
                    .hint("it is as it was, and %s is a copy of it".formatted(copyOf(file)));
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
