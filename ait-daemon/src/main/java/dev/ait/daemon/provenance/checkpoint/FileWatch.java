package dev.ait.daemon.provenance.checkpoint;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Knows which files of a working tree may differ from its last checkpoint, so that a hook can copy those and need not wait
 * for a scan. A path is pending from its change until a checkpoint has it. Whenever the watch may have missed a change, it
 * says that it does not know, until the next scan.
 *
 * <p>A mark is a position in the sequence of changes. Take one before reading files, and pass it on with the result.
 */
final class FileWatch {
    /** With more changed files than this, a scan is quicker than copies. */
    private static final int MAX_PENDING = 100;

    private static final int MAX_IGNORED = 10_000;
    private static final Duration RETRY = Duration.ofMinutes(10);

    private final FileWatches all;
    private final Path top;
    private final Map<String, Long> pending = new HashMap<>();
    /** Directories that have come, gone or got other ignore rules, and have yet to be read. */
    private final Map<Path, Long> unread = new HashMap<>();

    private final Set<Path> ignored = new HashSet<>();
    private final WatchedDirectories.Listener listener = new Listener();
    private @Nullable WatchedDirectories directories;
    private volatile int size;
    private long now;
    /** When a change was last missed, or 0 if a scan has been made since. */
    private long missedAt;

    private long lastRecorded;
    private TimeLimit sinceUse = TimeLimit.of(Duration.ZERO);
    private TimeLimit nextTry = TimeLimit.of(Duration.ZERO);

    FileWatch(FileWatches all, Path top) {
        this.all = all;
        this.top = top;
    }

    /** Takes in the changes that have been made so far, and returns a mark. */
    synchronized long mark() {
        sinceUse = TimeLimit.of(Duration.ZERO);
        if (directories != null) {
            try {
                directories.drain(listener);
            } catch (IOException e) {
                close();
            }
        }
        return now;
    }

    /** The pending paths as of the last mark. Empty if they are not known. */
    synchronized Optional<List<String>> pending() {
        return directories != null && missedAt == 0 && unread.isEmpty()
                ? Optional.of(pending.keySet().stream().sorted().toList())
                : Optional.empty();
    }

    /** Notes that the checkpoints have these files as they were at the mark, except for those that were left for later. */
    synchronized void recorded(long mark, Collection<String> paths, Collection<String> left) {
        if (mark < lastRecorded) {
            // These versions may have replaced newer ones.
            paths.forEach(this::addPending);
        } else {
            lastRecorded = mark;
            paths.forEach(path -> pending.computeIfPresent(path, (key, at) -> at > mark ? at : null));
        }
        leftForLater(left);
    }

    synchronized void leftForLater(Collection<String> paths) {
        paths.forEach(this::addPending);
    }

    /** As {@link #recorded}, after a scan. */
    synchronized void scanned(long mark, Collection<String> left) {
        missedAt = missedAt > mark ? missedAt : 0;
        recorded(mark, List.copyOf(pending.keySet()), left);
    }

    /** Notes changes that a scan has found. If the watch took one of the paths for ignored, it asks git again. */
    synchronized void found(Collection<String> paths) {
        if (paths.stream().anyMatch(path -> isBelow(ByteStrings.resolve(top, path), ignored))) {
            unread.put(top, ++now);
        }
    }

    synchronized void missed() {
        missedAt = ++now;
        pending.clear();
    }

    /** Starts watching, if that is possible. It takes effect with the next {@link #update} and scan. */
    void open() {
        all.closeUnused();
        synchronized (this) {
            if (directories == null && nextTry.hasPassed()) {
                try {
                    directories = all.open(this, top).orElse(null);
                    unread.put(top, ++now);
                    missed();
                } catch (IOException e) {
                    giveUp(e);
                }
            }
        }
    }

    /** Watches the directories that are new, except those that git ignores. Must run on the working tree's executor. */
    void update(WorkingTree files) {
        Map<Path, Long> roots;
        synchronized (this) {
            if (directories == null || unread.isEmpty()) {
                return;
            }
            roots = Map.copyOf(unread);
            ignored.removeIf(path -> isBelow(path, roots.keySet()));
            if (directories.removeIf(directory -> isBelow(directory, roots.keySet()))) {
                missed();
            }
            size = directories.size();
        }
        try {
            walk(files, roots.keySet());
        } catch (IOException e) {
            giveUp(e);
        }
        synchronized (this) {
            roots.forEach(unread::remove);
        }
    }

    /** Asks git which of the pending paths it ignores, so that hooks stop copying a log or a database. */
    void learnIgnored(WorkingTree files) {
        List<String> asked;
        synchronized (this) {
            asked = directories == null ? List.of() : List.copyOf(pending.keySet());
        }
        if (!asked.isEmpty()) {
            files.ignoredAmong(asked).forEach(path -> ignore(top.resolve(path)));
        }
    }

    int size() {
        return size;
    }

    synchronized void closeIfUnusedFor(Duration time) {
        if (sinceUse.elapsed().compareTo(time) > 0 || !Files.isDirectory(top)) {
            close();
        }
    }

    synchronized void close() {
        if (directories != null) {
            directories.close();
            directories = null;
            size = 0;
            all.closed(this);
            unread.clear();
            ignored.clear();
            missed();
        }
    }

    /** Goes down one level at a time, so that git is asked once for each level, and only about untracked directories. */
    private void walk(WorkingTree files, Set<Path> roots) throws IOException {
        Set<Path> tracked = directoriesOf(files.tracked());
        if (roots.contains(top) && !all.haveRoomFor(tracked.size())) {
            throw new IOException("it has too many directories");
        }
        files.overlooked().forEach(path -> ignore(files.file(path)));
        List<Path> level = roots.stream()
                .filter(root -> root.equals(top) || !isBelow(Disk.parent(root), roots))
                .filter(root -> Files.isDirectory(root, NOFOLLOW_LINKS))
                .toList();
        while (!level.isEmpty()) {
            List<Path> ours = level.stream()
                    .filter(directory -> directory.equals(top)
                            || !directory.resolve(".git").toFile().exists())
                    .toList();
            List<String> untracked = ours.stream()
                    .filter(directory -> !tracked.contains(directory))
                    .map(this::name)
                    .toList();
            Set<String> skipped = untracked.isEmpty() ? Set.of() : files.ignoredAmong(untracked);
            List<Path> next = new ArrayList<>();
            for (Path directory : ours) {
                if (skipped.contains(name(directory))) {
                    ignore(directory);
                } else if (watch(directory)) {
                    list(directory, next);
                }
            }
            level = next;
        }
    }

    private Set<Path> directoriesOf(List<String> files) {
        Set<Path> found = new HashSet<>(Set.of(top));
        for (String file : files) {
            Path directory = Disk.parent(ByteStrings.resolve(top, file));
            while (found.add(directory)) {
                directory = Disk.parent(directory);
            }
        }
        return found;
    }

    private synchronized boolean watch(Path directory) throws IOException {
        if (directories == null) {
            return false;
        }
        if (!all.haveRoomFor(1)) {
            throw new IOException("it has too many directories");
        }
        boolean added = directories.add(directory);
        size = directories.size();
        return added;
    }

    /** The directory's files were written before it was watched, so they are pending. */
    private void list(Path directory, List<Path> subdirectories) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                if (entry.endsWith(".git") || isIgnored(entry)) {
                    continue;
                }
                if (Files.isDirectory(entry, NOFOLLOW_LINKS)) {
                    subdirectories.add(entry);
                } else {
                    addFile(entry);
                }
            }
        } catch (IOException | DirectoryIteratorException gone) {
            missed();
        }
    }

    private synchronized boolean isIgnored(Path path) {
        return ignored.contains(path);
    }

    private synchronized void ignore(Path path) {
        if (ignored.size() < MAX_IGNORED) {
            ignored.add(path);
        }
    }

    private synchronized void giveUp(IOException cause) {
        Log.info("scanning %s, as it cannot be watched: %s".formatted(top, cause.getMessage()));
        nextTry = TimeLimit.of(RETRY);
        close();
    }

    private synchronized void addFile(Path file) {
        String path = name(file);
        if (ByteStrings.fitsFileName(path) && top.resolve(path).equals(file)) {
            addPending(path);
        } else {
            missed();
        }
    }

    private void addPending(String path) {
        if (directories != null) {
            pending.put(path, ++now);
            if (pending.size() > MAX_PENDING) {
                missed();
            }
        }
    }

    private String name(Path file) {
        return top.relativize(file).toString();
    }

    private static boolean isBelow(Path path, Set<Path> roots) {
        return Stream.iterate(path, Objects::nonNull, Path::getParent).anyMatch(roots::contains);
    }

    /** Called with the watch's lock held. */
    private final class Listener implements WatchedDirectories.Listener {
        @Override
        public void changed(Path file, boolean replaced) {
            if (file.endsWith(".gitignore") || (file.endsWith(".git") && !top.equals(file.getParent()))) {
                overflowed(Disk.parent(file));
            } else if (file.endsWith(".git") || ignored.contains(file)) {
                return;
            } else if (requireNonNull(directories).contains(file)) {
                if (replaced) {
                    overflowed(file);
                }
            } else if (Files.isDirectory(file, NOFOLLOW_LINKS)) {
                unread.put(file, ++now);
            } else {
                addFile(file);
            }
        }

        @Override
        public void overflowed(Path directory) {
            unread.put(directory, ++now);
            missed();
        }
    }
}
