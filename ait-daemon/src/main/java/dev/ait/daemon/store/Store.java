package dev.ait.daemon.store;

import dev.ait.schema.wire.Reply;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Queue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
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
    private final StoreWriter writer;
    private final Semaphore readSlots = new Semaphore(READERS);
    private final Queue<java.sql.Connection> idleReaders = new ConcurrentLinkedQueue<>();

    private Store(Path file, Path root) throws SQLException {
        this.file = file;
        this.root = root;
        this.writer = new StoreWriter(Sqlite.connect(file, false), root);
    }

    /**
     * Opens the database, creating or migrating it if need be.
     *
     * @param root the directory that stored paths are relative to
     */
    public static Store open(Path file, Path root) {
        try {
            Migrations.bringUpToDate(file);
            return new Store(file, root);
        } catch (SQLException | DataAccessException e) {
            throw Damage.failure(file, e);
        }
    }

    /** Runs the work on one consistent view of the database. */
    public <T> T read(Function<Tx, T> work) {
        readSlots.acquireUninterruptibly();
        try {
            java.sql.Connection idle = idleReaders.poll();
            java.sql.Connection connection = idle != null ? idle : Sqlite.connect(file, true);
            try {
                return work.apply(new Tx(Sqlite.dsl(connection), root));
            } finally {
                connection.rollback();
                idleReaders.add(connection);
            }
        } catch (SQLException | DataAccessException e) {
            throw Damage.failure(file, e);
        } finally {
            readSlots.release();
        }
    }

    /** Runs the work as a transaction. If it throws, none of it is stored. */
    public <T> T write(Function<Tx, T> work) {
        try {
            return writer.submit(work).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof RuntimeException cause && !(cause instanceof DataAccessException)) {
                throw cause;
            }
            throw Damage.failure(file, e);
        }
    }

    public void update(Consumer<Tx> work) {
        write(tx -> {
            work.accept(tx);
            return true;
        });
    }

    /** The listener is called on the writer's thread after each commit, and must not block. */
    public void onChange(Consumer<Reply.Change> listener) {
        writer.onChange(listener);
    }

    @Override
    public void close() {
        try {
            for (java.sql.Connection reader : idleReaders) {
                reader.close();
            }
            writer.close();
        } catch (SQLException e) {
            throw Damage.failure(file, e);
        }
    }
}
