package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.Log;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One attempt's checkpoints that have been asked for, and how long its agent waits for them. Work either looks at the
 * worktree, so that the agent must not write before it is done, or has its own copies of the files.
 */
final class CheckpointQueue {
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    /** An agent that is further ahead of git than this waits, so that copies do not pile up. */
    private static final int MAX_WAITING = 32;

    private final PerAttemptExecutor executor;
    private final String attemptId;
    private final Runnable onFailure;
    private final AtomicInteger waiting = new AtomicInteger();
    private CompletableFuture<Void> lastLook = CompletableFuture.completedFuture(null);

    CheckpointQueue(PerAttemptExecutor executor, String attemptId, Runnable onFailure) {
        this.executor = executor;
        this.attemptId = attemptId;
        this.onFailure = onFailure;
    }

    synchronized void look(Runnable work) {
        lastLook = start(work);
    }

    /** Returns whether they were all done in time. */
    boolean awaitLooks() {
        CompletableFuture<Void> last;
        synchronized (this) {
            last = lastLook;
        }
        return await(last);
    }

    void fromCopies(Runnable work) {
        CompletableFuture<Void> done = start(work);
        if (waiting.get() > MAX_WAITING) {
            await(done);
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

    private static boolean await(CompletableFuture<Void> work) {
        return work.handle((done, failure) -> failure == null)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
