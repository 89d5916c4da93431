package dev.ait.daemon.store;

import dev.ait.daemon.base.Log;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** How connections are made. */
final class Sqlite {
    private static final int BUSY_TIMEOUT_MS = 10_000;
    private static final Settings SETTINGS =
            new Settings().withExecuteLogging(false).withRenderSchema(false);

    static {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
    }

    private Sqlite() {}

    static SQLiteDataSource source(Path file, SQLiteConfig config) {
        config.setBusyTimeout(BUSY_TIMEOUT_MS);
        SQLiteDataSource source = new SQLiteDataSource(config);
        // As a URI, so that a question mark in the path is not taken for options.
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }

    /** Whoever uses it starts and ends its transactions. */
    static java.sql.Connection connect(Path file, boolean reader) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(reader);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        java.sql.Connection connection = source(file, config).getConnection();
        if (!reader) {
            chooseJournal(dsl(connection));
        }
        return connection;
    }

    static DSLContext dsl(java.sql.Connection connection) {
        return DSL.using(connection, SQLDialect.SQLITE, SETTINGS);
    }

    /** Some network and VM file systems cannot do WAL. SQLite then keeps its rollback journal, which needs full syncs. */
    static void chooseJournal(DSLContext sql) {
        if ("wal".equals(sql.fetchValue("PRAGMA journal_mode = WAL"))) {
            sql.execute("PRAGMA synchronous = NORMAL");
            // Each checkpoint stops the writer for two syncs. This is every 16 MiB.
            sql.execute("PRAGMA wal_autocheckpoint = 4000");
        } else {
            Log.info("this file system does not support WAL; using the slower rollback journal");
        }
    }
}
