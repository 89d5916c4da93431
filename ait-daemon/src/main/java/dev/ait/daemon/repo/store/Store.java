package dev.ait.daemon.repo.store;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.DiskSync;
import dev.ait.daemon.repo.store.sqlite.DatabaseDamage;
import dev.ait.daemon.repo.store.sqlite.DbConnection;
import dev.ait.daemon.repo.store.sqlite.Migrations;
import dev.ait.daemon.repo.store.sqlite.SqliteConnections;
import dev.ait.schema.wire.Reply;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.Deque;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jooq.exception.DataAccessException;

/**
 * The database. Reads run on a small pool of connections; writes go to the one writer and return once committed.
 * Work passed in must not call git or wait for anything.
 */
public final class Store implements AutoCloseable {
    private static final int READERS = 4;

    private final Path file;
    private final Path root;
    private final Clock clock;
    private final StoreWriter writer;
    private final Semaphore readSlots = new Semaphore(READERS);
    private final Deque<DbConnection> idleReaders = new ConcurrentLinkedDeque<>();

    private volatile Runnable onSync = () -> {};

    private Store(Path file, Path root, Clock clock) throws SQLException {
        this.file = file;
        this.root = root;
        this.clock = clock;
        this.writer = new StoreWriter(new DbConnection(SqliteConnections.connect(file, false)), this::transaction);
    }

    /**
     * Opens the database, creating or migrating it if need be.
     *
     * @param root the directory that stored paths are relative to
     */
    public static Store open(Path file, Path root, Clock clock) {
        return open(file, root, clock, Runnable::run);
    }

    /** As {@link #open(Path, Path, Clock)}. A migration is passed to {@code upgrading} to be run. */
    public static Store open(Path file, Path root, Clock clock, Executor upgrading) {
        if (Files.exists(file) && !Files.isWritable(file)) {
            // SQLite would open it read-only, and stay read-only even after the permissions are fixed.
            throw Disk.failure("write", file, new AccessDeniedException(file.toString()));
        }
        try {
            Migrations.bringUpToDate(file, upgrading);
            return new Store(file, root, clock);
        } catch (SQLException | DataAccessException e) {
            throw DatabaseDamage.failure(file, e);
        }
    }

    /** Reads another repository's database as it is, with no migration and no writer. */
    public static <T> T peek(Path file, Path root, Clock clock, Function<Transaction, T> work) {
        try {
            DbConnection connection = new DbConnection(SqliteConnections.connect(file, true));
            try {
                connection.control("BEGIN");
                return work.apply(new Transaction(connection, root, clock));
            } finally {
                connection.close();
            }
        } catch (SQLException | DataAccessException e) {
            throw DatabaseDamage.failure(file, e);
        }
    }

    public Clock clock() {
        return clock;
    }

    /** Runs the work on one consistent view of the database. */
    public <T> T read(Function<Transaction, T> work) {
        readSlots.acquireUninterruptibly();
        try {
            DbConnection idle = idleReaders.poll();
            DbConnection connection = idle != null ? idle : new DbConnection(SqliteConnections.connect(file, true));
            connection.control("BEGIN");
            try {
                return work.apply(transaction(connection));
            } finally {
                release(connection);
            }
        } catch (SQLException | DataAccessException e) {
            throw DatabaseDamage.failure(file, e);
        } finally {
            readSlots.release();
        }
    }

    /** Runs the work as a transaction. If it throws, none of it is stored. */
    public <T> T write(Function<Transaction, T> work) {
        AtomicBoolean needsSync = new AtomicBoolean();
        try {
            T result = writer.submit(tx -> {
                        T value = work.apply(tx);
                        needsSync.set(tx.needsSync());
                        return value;
                    })
                    .join();
            if (needsSync.get()) {
                onSync.run();
                // SQLite takes no lock on its log, so opening that file here releases none.
                DiskSync.file(file.resolveSibling(file.getFileName() + "-wal"));
            }
            return result;
        } catch (CompletionException e) {
            throw explain(e);
        }
    }

    public void update(Consumer<Transaction> work) {
        write(tx -> {
            work.accept(tx);
            return true;
        });
    }

    /** A write to the journal or the history is synced to the disk. This step runs first, to sync what the write refers to. */
    public void onSync(Runnable step) {
        onSync = step;
    }

    /**
     * Rewrites the database and empties its log, so that no deleted text is left in either file, and deletes the copy
     * from before an upgrade. Writes wait meanwhile. Returns false if a reader kept the log from being emptied.
     */
    public boolean purgeDeleted() {
        Disk.delete(Migrations.copyOf(file));
        update(tx -> tx.erasure().rewriteIndexes());
        try {
            return writer.vacuum();
        } catch (DataAccessException e) {
            throw DatabaseDamage.failure(file, e);
        }
    }

    /** Deletes the copy that an upgrade has left, if it is older than the given time. */
    public void expireCopy(Instant cutoff) {
        if (Migrations.copyOf(file).toFile().lastModified() < cutoff.toEpochMilli()) {
            Disk.delete(Migrations.copyOf(file));
        }
    }

    /** The listener is called on the writer's thread after each commit, and must not block. */
    public void onChange(Consumer<Reply.Change> listener) {
        writer.onChange(listener);
    }

    @Override
    public void close() {
        try {
            for (DbConnection reader : idleReaders) {
                reader.close();
            }
            writer.close();
        } catch (SQLException e) {
            throw DatabaseDamage.failure(file, e);
        }
    }

    private Transaction transaction(DbConnection connection) {
        return new Transaction(connection, root, clock);
    }

    private RuntimeException explain(CompletionException failed) {
        return failed.getCause() instanceof RuntimeException cause && !(cause instanceof DataAccessException)
                ? cause
                : DatabaseDamage.failure(file, failed);
    }

    /** Returns a reader to the pool. The last one returned is used next, because its cache is warm. */
    private void release(DbConnection reader) throws SQLException {
        try {
            reader.control("ROLLBACK");
            idleReaders.push(reader);
        } catch (SQLException alreadyRolledBack) {
            reader.close();
        }
    }
}
