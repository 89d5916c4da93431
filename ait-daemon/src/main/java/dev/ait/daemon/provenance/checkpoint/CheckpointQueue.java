package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Pause;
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

    /** Lets the hook answer before git takes every processor. */
    private static final Duration CHECK_DELAY = Duration.ofMillis(10);

    private final PerAttemptExecutor executor;
    private final String attemptId;
    private final Runnable onFailure;
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicInteger checks = new AtomicInteger();
    private CompletableFuture<Void> lastTask = CompletableFuture.completedFuture(null);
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

    /** Whether no task is pending, other than a check. */
    boolean isIdle() {
        return waiting.get() == 0;
    }

    /** Waits for the tasks that are pending, other than checks. Returns whether they finished in time. */
    boolean awaitIdle() {
        CompletableFuture<Void> last;
        synchronized (this) {
            last = lastTask;
        }
        return await(last, MAX_WAIT);
    }

    /** Also waits for the checks, so that the next task starts at once. */
    void awaitAll() {
        await(executor.submit(attemptId, () -> {}), MAX_WAIT);
    }

    /** Runs a task that no hook waits for, unless another such task has been queued behind it by then. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    void check(Runnable work) {
        int number = checks.incrementAndGet();
        executor.submit(attemptId, () -> {
            if (checks.get() == number) {
                Pause.of(CHECK_DELAY);
                Log.failures("look for unreported changes in " + attemptId, work);
            }
        });
    }

    private synchronized CompletableFuture<Void> start(Runnable work) {
        waiting.incrementAndGet();
        lastTask = executor.submit(attemptId, () -> {
            try {
                work.run();
            } catch (RuntimeException e) {
                onFailure.run();
                Log.error("cannot take a checkpoint of " + attemptId, e);
            } finally {
                waiting.decrementAndGet();
            }
        });
        return lastTask;
    }

    private static boolean await(CompletableFuture<Void> work, Duration limit) {
        return work.handle((done, failure) -> failure == null)
                .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
