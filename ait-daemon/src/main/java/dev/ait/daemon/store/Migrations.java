package dev.ait.daemon.store;

import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.sqlite.SQLiteConfig;

/** Brings the schema up to date. Flyway is slow to load, so it runs only when there is something to do. */
final class Migrations {
    /** The number of the last file in db/migration. */
    static final int LATEST = 1;

    private static final String HISTORY = "flyway_schema_history";

    private Migrations() {}

    static void bringUpToDate(Path file) throws SQLException {
        int found = Files.exists(file) ? version(file) : 0;
        if (found > LATEST) {
            throw new AitException(
                            ErrorCode.STORAGE,
                            "%s was written by a newer ait (schema %d; this one knows %d) and has been left as it is"
                                    .formatted(file, found, LATEST))
                    .hint("upgrade ait");
        }
        if (found < LATEST) {
            try {
                Flyway.configure()
                        .dataSource(Sqlite.source(file, new SQLiteConfig()))
                        .load()
                        .migrate();
            } catch (FlywayException e) {
                throw new SQLException(e);
            }
        }
    }

    static int version(Path file) throws SQLException {
        try (java.sql.Connection connection = Sqlite.connect(file, true)) {
            boolean migrated =
                    Sqlite.value(connection, "SELECT name FROM sqlite_master WHERE name = '" + HISTORY + "'") != null;
            return migrated
                    ? Integer.parseInt(requireNonNullElse(
                            Sqlite.value(connection, "SELECT max(CAST(version AS INTEGER)) FROM " + HISTORY), "0"))
                    : 0;
        }
    }
}
