package dev.ait.daemon.repo.store;

import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.store.sqlite.DbConnection;
import dev.ait.schema.wire.Reply;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs all writes on one thread. Jobs that arrive during a commit share the next transaction. Each gets a savepoint.
 */
final class StoreWriter {
    private static final int MAX_BATCH = 256;

    private final DbConnection connection;
    private final Function<DbConnection, Transaction> transactions;
    private final BlockingQueue<Job<?>> queue = new ArrayBlockingQueue<>(4 * MAX_BATCH);
    private final List<Consumer<Reply.Change>> listeners = new CopyOnWriteArrayList<>();
    private final Thread thread;
    private volatile boolean closed;

    StoreWriter(DbConnection connection, Function<DbConnection, Transaction> transactions) {
        this.connection = connection;
        this.transactions = transactions;
        thread = new Thread(this::serve, "store-writer");
        thread.setDaemon(true);
        thread.start();
    }

    /** Blocks while the queue is full. The future completes after the commit. */
    <T> CompletableFuture<T> submit(Function<Transaction, T> work) {
        Job<T> job = new Job<>(work);
        try {
            queue.put(job);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            job.result.completeExceptionally(e);
        }
        if (closed) {
            failWaiting();
        }
        return job.result;
    }

    void onChange(Consumer<Reply.Change> listener) {
        listeners.add(listener);
    }

    /** Runs between two batches, as it cannot be part of a transaction. Returns whether the log was emptied. */
    synchronized boolean vacuum() {
        connection.sql.execute("VACUUM");
        return connection.sql.fetchSingle("PRAGMA wal_checkpoint(TRUNCATE)").get(0, int.class) == 0;
    }

    /** Waits for the batch under way. Later jobs fail. */
    synchronized void close() throws SQLException {
        closed = true;
        thread.interrupt();
        failWaiting();
        connection.close();
    }

    private void failWaiting() {
        for (Job<?> job = queue.poll(); job != null; job = queue.poll()) {
            job.result.completeExceptionally(new SQLException("the database has been closed"));
        }
    }

    private void serve() {
        try {
            while (true) {
                List<Job<?>> batch = new ArrayList<>();
                batch.add(queue.take());
                queue.drainTo(batch, MAX_BATCH - 1);
                commit(batch);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void commit(List<Job<?>> batch) {
        Set<Reply.Change> changes = new LinkedHashSet<>();
        List<Runnable> completions = new ArrayList<>();
        // Avoid savepoints where possible: each copies every page that is written under it.
        boolean alone = batch.size() == 1;
        try {
            connection.control("BEGIN IMMEDIATE");
            for (Job<?> job : batch) {
                if (!alone) {
                    connection.control("SAVEPOINT job");
                }
                Transaction tx = transactions.apply(connection);
                try {
                    completions.add(job.run(tx));
                    changes.addAll(tx.changes());
                } catch (RuntimeException | Error e) {
                    if (alone) {
                        fail(batch, e);
                        return;
                    }
                    job.result.completeExceptionally(e);
                    connection.control("ROLLBACK TO job");
                }
                if (!alone) {
                    connection.control("RELEASE job");
                }
            }
            connection.control("COMMIT");
        } catch (SQLException | RuntimeException | Error e) {
            fail(batch, e);
            return;
        }
        completions.forEach(Runnable::run);
        changes.forEach(change ->
                listeners.forEach(listener -> Log.failures("pass on a change", () -> listener.accept(change))));
    }

    private void fail(List<Job<?>> batch, Throwable cause) {
        if (!closed) {
            // This fails where SQLite has rolled back by itself, as on a full disk.
            Log.failures("roll back", () -> connection.sql.execute("ROLLBACK"));
        }
        batch.forEach(job -> job.result.completeExceptionally(cause));
    }

    private record Job<T>(Function<Transaction, T> work, CompletableFuture<T> result) {
        Job(Function<Transaction, T> work) {
            this(work, new CompletableFuture<>());
        }

        /** Runs the work, and returns an action that publishes its result after the commit. */
        Runnable run(Transaction tx) {
            T value = work.apply(tx);
            return () -> result.complete(value);
        }
    }
}
