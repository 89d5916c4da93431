package dev.ait.daemon.repo.store.sqlite;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jooq.exception.DataAccessException;
import org.sqlite.SQLiteErrorCode;

/** Detects damage to the database, and turns SQLite's errors into messages with hints. */
public final class DatabaseDamage {
    /** SQLite's extended codes have the primary one in their low byte. */
    private static final int PRIMARY_CODE = 0xff;

    private DatabaseDamage() {}

    /**
     * Checks the whole file, and describes the damage if there is any. Throws for other failures, such as permissions.
     */
    public static Optional<String> of(Path file) {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try (java.sql.Connection connection = SqliteConnections.connect(file, true)) {
            return Optional.of(
                            String.valueOf(SqliteConnections.dsl(connection).fetchValue("PRAGMA integrity_check(1)")))
                    .filter(verdict -> !verdict.equals("ok"))
                    .map(verdict ->
                            verdict.replaceAll("\\*\\*\\*.*\\*\\*\\*\\s*", "").replace('\n', ' '));
        } catch (SQLException | DataAccessException e) {
            if (isDamage(rootCause(e))) {
                return Optional.of(sqliteMessage(rootCause(e)));
            }
            throw failure(file, e);
        }
    }

    /** Reports SQLite's own words: jOOQ's message would quote the statement. */
    public static AitException failure(Path file, Exception e) {
        Throwable cause = rootCause(e);
        if (isDamage(cause)) {
            return new AitException(
                            ErrorCode.STORAGE,
                            "the database %s is damaged: %s".formatted(file, sqliteMessage(cause)),
                            e)
                    .hint("'ait doctor --fix' sets it aside, and rebuilds what git still holds");
        }
        AitException failure = new AitException(
                ErrorCode.STORAGE, "cannot use the database %s: %s".formatted(file, sqliteMessage(cause)), e);
        if (is(cause, SQLiteErrorCode.SQLITE_FULL)
                || (is(cause, SQLiteErrorCode.SQLITE_IOERR) && Disk.isFull(Disk.parent(file)))) {
            return Disk.markFull(failure);
        }
        return Stream.of(SQLiteErrorCode.SQLITE_READONLY, SQLiteErrorCode.SQLITE_CANTOPEN, SQLiteErrorCode.SQLITE_IOERR)
                        .anyMatch(code -> is(cause, code))
                ? failure.hint("check that %s and its files can be written, and that the disk is not full"
                        .formatted(Disk.parent(file)))
                : failure;
    }

    private static boolean isDamage(Throwable cause) {
        return is(cause, SQLiteErrorCode.SQLITE_CORRUPT) || is(cause, SQLiteErrorCode.SQLITE_NOTADB);
    }

    private static boolean is(Throwable cause, SQLiteErrorCode code) {
        return cause instanceof SQLException failure && (failure.getErrorCode() & PRIMARY_CODE) == code.code;
    }

    /** Extracts SQLite's message, to which the driver has prefixed its own explanation of the error code. */
    private static String sqliteMessage(Throwable cause) {
        return String.valueOf(cause.getMessage()).replaceFirst("(?s)^\\[SQLITE_\\w+] [^(]*\\((.*)\\)$", "$1");
    }

    private static Throwable rootCause(Throwable e) {
        return e.getCause() == null ? e : rootCause(e.getCause());
    }
}
