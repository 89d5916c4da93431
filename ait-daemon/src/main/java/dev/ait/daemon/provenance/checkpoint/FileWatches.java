package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Limits how much of the system's inotify a daemon uses, as the user's editor and build tools need it too. A working tree
 * that gets no watch is scanned instead.
 */
final class FileWatches {
    private static final int MAX_OPEN = 16;
    private static final int MAX_DIRECTORIES = 50_000;
    /** A daemon takes at most this fraction of the user's watches. */
    private static final int SHARE = 4;

    private static final Duration MAX_IDLE = Duration.ofMinutes(15);
    /** Others, such as NFS and a virtual machine's shared folders, can change without the kernel's knowledge. */
    private static final Set<String> LOCAL_FILE_SYSTEMS =
            Set.of("ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "bcachefs", "tmpfs", "overlay");

    private final Path markers;
    private final Set<FileWatch> open = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean sweeping = new AtomicBoolean();
    private int maxDirectories = -1;

    FileWatches(Path markers) {
        this.markers = markers;
    }

    /** Empty if this working tree cannot be watched now. */
    synchronized Optional<WatchedDirectories> open(FileWatch watch, Path top) throws IOException {
        if (maxDirectories < 0) {
            Disk.delete(markers);
            maxDirectories = Math.min(MAX_DIRECTORIES, systemLimit() / SHARE);
        }
        if (maxDirectories == 0
                || open.size() >= MAX_OPEN
                || !LOCAL_FILE_SYSTEMS.contains(Files.getFileStore(top).type())) {
            return Optional.empty();
        }
        WatchedDirectories directories = new WatchedDirectories(top, markers.resolve(Ids.next()));
        open.add(watch);
        sweepLater();
        return Optional.of(directories);
    }

    void closed(FileWatch watch) {
        open.remove(watch);
    }

    /** Whether this many more directories may be watched. */
    synchronized boolean haveRoomFor(int directories) {
        return open.stream().mapToInt(FileWatch::size).sum() + directories <= maxDirectories;
    }

    /** Closes them all, and opens no more. */
    void close() {
        synchronized (this) {
            maxDirectories = 0;
        }
        open.forEach(FileWatch::close);
    }

    /** Closes those whose directory is gone, or whose agent has long been silent. */
    void closeUnused() {
        open.forEach(watch -> watch.closeIfUnusedFor(MAX_IDLE));
    }

    private void sweepLater() {
        if (!open.isEmpty() && sweeping.compareAndSet(false, true)) {
            CompletableFuture.delayedExecutor(MAX_IDLE.toSeconds(), TimeUnit.SECONDS)
                    .execute(() -> {
                        sweeping.set(false);
                        closeUnused();
                        sweepLater();
                    });
        }
    }

    /** Zero on other systems than Linux, where Java only polls. */
    private static int systemLimit() {
        try (BufferedReader limit = Files.newBufferedReader(Path.of("/proc/sys/fs/inotify/max_user_watches"))) {
            return Integer.parseInt(limit.readLine());
        } catch (IOException | NumberFormatException unknown) {
            return 0;
        }
    }
}
