package dev.ait.daemon.report.overview;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs one request's git calls in parallel, and delivers their results on the request's own thread. */
final class ParallelGitCalls<T> implements AutoCloseable {
    private static final int THREADS = Math.min(16, 2 * Runtime.getRuntime().availableProcessors());

    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    private final CompletionService<T> results = new ExecutorCompletionService<>(threads);
    private final List<Future<T>> jobs = new ArrayList<>();

    /** Returns the results in the order of the items. */
    static <I, T> List<T> map(List<I> items, Function<I, T> work) {
        try (ParallelGitCalls<T> workers = new ParallelGitCalls<>()) {
            items.forEach(item -> workers.start(() -> work.apply(item)));
            return workers.jobs.stream().map(ParallelGitCalls::join).toList();
        }
    }

    void start(Supplier<T> job) {
        jobs.add(results.submit(job::get));
    }

    /** Waits for all jobs, and passes each result to the listener as it completes. */
    void finish(Consumer<T> listener) {
        for (int i = 0; i < jobs.size(); i++) {
            try {
                listener.accept(join(results.take()));
            } catch (InterruptedException e) {
                throw interrupted(e);
            }
        }
    }

    @Override
    public void close() {
        jobs.forEach(job -> job.cancel(false));
        threads.shutdown();
    }

    private static <T> T join(Future<T> job) {
        try {
            return job.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    private static AitException interrupted(InterruptedException e) {
        Thread.currentThread().interrupt();
        return new AitException(ErrorCode.INTERNAL, "the command was interrupted", e);
    }
}
