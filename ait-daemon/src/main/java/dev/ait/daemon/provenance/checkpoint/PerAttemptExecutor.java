package dev.ait.daemon.provenance.checkpoint;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Runs the work on each attempt's checkpoints in the order in which it was given, one piece at a time. */
final class PerAttemptExecutor {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "checkpoint");
        thread.setDaemon(true);
        return thread;
    });

    private final Map<String, CompletableFuture<Void>> lastOfEach = new HashMap<>();

    synchronized CompletableFuture<Void> submit(String attemptId, Runnable work) {
        lastOfEach.values().removeIf(CompletableFuture::isDone);
        CompletableFuture<Void> done = lastOfEach
                .getOrDefault(attemptId, CompletableFuture.completedFuture(null))
                .exceptionally(failure -> null)
                .thenRunAsync(work, THREADS);
        lastOfEach.put(attemptId, done);
        return done;
    }

    /** Waits for what has been submitted so far, but not for ever. */
    void drain(Duration limit) {
        CompletableFuture<Void> all;
        synchronized (this) {
            all = CompletableFuture.allOf(lastOfEach.values().toArray(CompletableFuture<?>[]::new));
        }
        all.exceptionally(failure -> null)
                .completeOnTimeout(null, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** Waits for the work, and throws what it throws. */
    void run(String attemptId, Runnable work) {
        try {
            submit(attemptId, work).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
