package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.Log;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One attempt's pending checkpoints. A task either reads the worktree, so that the agent must not write until it is
 * done, or has its own copies of the files, so that the agent can continue.
 */
final class CheckpointQueue {
    static final Duration MAX_WAIT = Duration.ofSeconds(8);

    /** An agent with more pending checkpoints than this waits, so that copies do not pile up in memory. */
    private static final int MAX_WAITING = 32;

    private final PerAttemptExecutor executor;
    private final String attemptId;
    private final Runnable onFailure;
    private final AtomicInteger waiting = new AtomicInteger();
    private CompletableFuture<Void> lastWorktreeRead = CompletableFuture.completedFuture(null);

    CheckpointQueue(PerAttemptExecutor executor, String attemptId, Runnable onFailure) {
        this.executor = executor;
        this.attemptId = attemptId;
        this.onFailure = onFailure;
    }

    synchronized void readWorktree(Runnable work) {
        lastWorktreeRead = start(work);
    }

    /** Waits for the tasks that read the worktree. Returns whether they all finished in time. */
    boolean awaitWorktreeReads() {
        return awaitWorktreeReads(MAX_WAIT);
    }

    boolean awaitWorktreeReads(Duration limit) {
        CompletableFuture<Void> last;
        synchronized (this) {
            last = lastWorktreeRead;
        }
        return await(last, limit);
    }

    void fromCopies(Runnable work) {
        CompletableFuture<Void> done = start(work);
        if (waiting.get() > MAX_WAITING) {
            await(done, MAX_WAIT);
        }
    }

    private CompletableFuture<Void> start(Runnable work) {
        waiting.incrementAndGet();
        return executor.submit(attemptId, () -> {
            try {
                work.run();
            } catch (RuntimeException e) {
                onFailure.run();
                Log.error("cannot take a checkpoint of " + attemptId, e);
            } finally {
                waiting.decrementAndGet();
            }
        });
    }

    private static boolean await(CompletableFuture<Void> work, Duration limit) {
        return work.handle((done, failure) -> failure == null)
                .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
