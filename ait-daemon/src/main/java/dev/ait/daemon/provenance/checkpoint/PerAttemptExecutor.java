package dev.ait.daemon.provenance.checkpoint;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Runs each attempt's checkpoint tasks one at a time, in the order they were submitted. */
final class PerAttemptExecutor {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "checkpoint");
        thread.setDaemon(true);
        return thread;
    });

    private final Map<String, CompletableFuture<Void>> lastTaskByAttempt = new HashMap<>();

    synchronized CompletableFuture<Void> submit(String attemptId, Runnable work) {
        lastTaskByAttempt.values().removeIf(CompletableFuture::isDone);
        CompletableFuture<Void> done = lastTaskByAttempt
                .getOrDefault(attemptId, CompletableFuture.completedFuture(null))
                .exceptionally(failure -> null)
                .thenRunAsync(work, THREADS);
        lastTaskByAttempt.put(attemptId, done);
        return done;
    }

    /** Waits for the tasks submitted so far, up to the limit. */
    void drain(Duration limit) {
        CompletableFuture<Void> all;
        synchronized (this) {
            all = CompletableFuture.allOf(lastTaskByAttempt.values().toArray(CompletableFuture<?>[]::new));
        }
        all.exceptionally(failure -> null)
                .completeOnTimeout(null, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** Waits for the attempt's tasks that have been submitted so far. */
    void await(String attemptId) {
        CompletableFuture<Void> last;
        synchronized (this) {
            last = lastTaskByAttempt.getOrDefault(attemptId, CompletableFuture.completedFuture(null));
        }
        last.exceptionally(failure -> null).join();
    }

    /** Runs the task in its turn and waits for it. Rethrows its exception. */
    void run(String attemptId, Runnable work) {
        try {
            submit(attemptId, work).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
