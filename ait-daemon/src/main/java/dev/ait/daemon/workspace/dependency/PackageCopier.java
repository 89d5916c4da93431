package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** Copies large directories with several processes at once, and says how far it is when that takes long. */
final class PackageCopier {
    /** Caches, which hold the checkout's paths and which their tools make again. */
    private static final Set<String> CACHES = Set.of(".cache", ".vite", ".vite-temp", ".vitest", ".tmp");

    /** Directories that hold most of the packages, and so are split further. */
    private static final Set<String> STORES = Set.of(".pnpm", ".store", ".bun");

    private static final int BATCH = 32;
    private static final long RESERVE_BYTES = 256L << 20;

    /** With this much free space, measuring the packages is not worth its time. */
    private static final long PLENTY_BYTES = 20L << 30;

    private static final Duration REPORT_EVERY = Duration.ofSeconds(2);

    private record Batch(List<Path> entries, Path into) {}

    private PackageCopier() {}

    /** For a caller who is waiting. Nothing is left of a copy that fails. */
    static void copy(List<Dependency> packages, Path worktree, UserChannel user) {
        ExecutorService threads =
                Executors.newFixedThreadPool(Math.min(4, Runtime.getRuntime().availableProcessors()));
        boolean done = false;
        try {
            List<Future<?>> batches = new ArrayList<>();
            List<Batch> plan = plan(packages, worktree, RESERVE_BYTES);
            int total = plan.stream().mapToInt(batch -> batch.entries().size()).sum();
            AtomicInteger copied = new AtomicInteger();
            plan.forEach(batch -> batches.add(threads.submit(() -> {
                FileCopier.copyInto(batch.entries(), batch.into(), FileCopier.Priority.NORMAL);
                copied.addAndGet(batch.entries().size());
            })));
            TimeLimit silence = TimeLimit.of(REPORT_EVERY.dividedBy(2));
            for (int finished = 0; finished < batches.size(); ) {
                finished += awaitBriefly(batches.get(finished)) ? 1 : 0;
                if (silence.hasPassed()) {
                    if (user.hasLeft()) {
                        throw new AitException(ErrorCode.BUSY, "interrupted");
                    }
                    user.progress("copying %s: %d%%".formatted(describe(packages), 100 * copied.get() / total));
                    silence = TimeLimit.of(REPORT_EVERY);
                }
            }
            done = true;
        } finally {
            threads.shutdownNow();
            if (!done) {
                Pause.until(threads::isTerminated, Duration.ofMinutes(1));
                packages.forEach(directory -> Disk.delete(directory.in(worktree)));
            }
        }
    }

    /** For the background: one process at a time, at the lowest priority. */
    static void copyQuietly(List<Dependency> packages, Path directory, long reserveBytes) {
        plan(packages, directory, reserveBytes)
                .forEach(batch -> FileCopier.copyInto(batch.entries(), batch.into(), FileCopier.Priority.LOWEST));
    }

    static boolean isCache(Path entry) {
        return CACHES.contains(String.valueOf(entry.getFileName()));
    }

    private static List<Batch> plan(List<Dependency> packages, Path worktree, long reserveBytes) {
        requireSpace(packages, worktree, reserveBytes);
        List<Batch> batches = new ArrayList<>();
        packages.forEach(directory -> plan(RealPaths.of(Path.of(directory.origin())), directory.in(worktree), batches));
        return batches;
    }

    private static void plan(Path from, Path to, List<Batch> batches) {
        Disk.createDirectories(to);
        List<Path> entries = new ArrayList<>();
        for (Path entry : Disk.list(from)) {
            if (STORES.contains(String.valueOf(entry.getFileName())) && Files.isDirectory(entry, NOFOLLOW_LINKS)) {
                plan(entry, to.resolve(from.relativize(entry)), batches);
            } else if (!isCache(entry)) {
                entries.add(entry);
            }
        }
        for (int first = 0; first < entries.size(); first += BATCH) {
            batches.add(new Batch(entries.subList(first, Math.min(entries.size(), first + BATCH)), to));
        }
    }

    private static void requireSpace(List<Dependency> packages, Path directory, long reserveBytes) {
        long free = directory.toFile().getUsableSpace();
        long needed = free >= PLENTY_BYTES
                ? 0
                : packages.stream()
                        .mapToLong(each -> Disk.size(RealPaths.of(Path.of(each.origin()))))
                        .sum();
        if (free < needed + reserveBytes) {
            throw new AitException(
                            ErrorCode.STORAGE,
                            "a copy of %s takes %d MiB, and the disk has %d MiB free, of which %d should stay so"
                                    .formatted(describe(packages), (needed >> 20) + 1, free >> 20, reserveBytes >> 20))
                    .hint("'ait clean --empty-trash' frees what ait holds");
        }
    }

    private static String describe(List<Dependency> packages) {
        return packages.size() == 1
                ? packages.get(0).path()
                : "%s and %d more".formatted(packages.get(0).path(), packages.size() - 1);
    }

    private static boolean awaitBriefly(Future<?> batch) {
        try {
            batch.get(200, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AitException(ErrorCode.BUSY, "interrupted", e);
        }
    }
}
