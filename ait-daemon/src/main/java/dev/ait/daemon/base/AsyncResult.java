package dev.ait.daemon.base;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * A result that is computed on another thread while the request goes on. The work must not use the caller's
 * {@link UserChannel}.
 */
public final class AsyncResult<T> {
    private static final Executor THREADS = Executors.newCachedThreadPool(new DefaultThreadFactory("aside", true));

    private final CompletableFuture<T> result;

    private AsyncResult(CompletableFuture<T> result) {
        this.result = result;
    }

    public static <T> AsyncResult<T> start(Supplier<T> work) {
        return new AsyncResult<>(CompletableFuture.supplyAsync(work, THREADS));
    }

    /** Waits for the result, and throws what the work threw. */
    public T get() {
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
