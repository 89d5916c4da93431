package dev.ait.daemon.repo.store.sqlite;

import dev.ait.daemon.base.Log;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;

/** Opens and configures connections to SQLite. */
public final class SqliteConnections {
    private static final int BUSY_TIMEOUT_MS = 10_000;
    private static final Settings SETTINGS =
            new Settings().withExecuteLogging(false).withRenderSchema(false);

    static {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
    }

    private SqliteConnections() {}

    public static SQLiteDataSource source(Path file, SQLiteConfig config) {
        config.setBusyTimeout(BUSY_TIMEOUT_MS);
        SQLiteDataSource source = new SQLiteDataSource(config);
        // As a URI, so that a question mark in the path is not taken for options.
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }

    /** Opens a connection without auto-commit: the code that uses it must start and end its transactions. */
    public static java.sql.Connection connect(Path file, boolean reader) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(reader);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        java.sql.Connection connection = source(file, config).getConnection();
        if (!reader) {
            chooseJournal(connection);
        }
        // Otherwise the driver would try to begin and commit a transaction after each statement.
        connection.unwrap(SQLiteConnection.class).getConnectionConfig().setAutoCommit(false);
        return connection;
    }

    public static DSLContext dsl(java.sql.Connection connection) {
        return DSL.using(connection, SQLDialect.SQLITE, SETTINGS);
    }

    /**
     * Some network and VM file systems cannot do WAL. SQLite then keeps its rollback journal, which needs full syncs.
     */
    static void chooseJournal(java.sql.Connection connection) throws SQLException {
        if ("wal".equals(value(connection, "PRAGMA journal_mode = WAL"))) {
            value(connection, "PRAGMA synchronous = NORMAL");
            // Each WAL checkpoint stops the writer for two syncs, so run one only every 16 MiB.
            value(connection, "PRAGMA wal_autocheckpoint = 4000");
        } else {
            Log.info("this file system does not support WAL; using the slower rollback journal");
        }
    }

    /**
     * Returns the first value of a statement's result. It uses plain JDBC, because jOOQ would load many classes for it.
     */
    static @Nullable String value(java.sql.Connection connection, String text) throws SQLException {
        try (java.sql.Statement statement = connection.createStatement()) {
            if (!statement.execute(text)) {
                return null;
            }
            ResultSet rows = statement.getResultSet();
            return rows.next() ? rows.getString(1) : null;
        }
    }
}
