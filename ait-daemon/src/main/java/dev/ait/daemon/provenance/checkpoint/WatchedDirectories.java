package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One inotify queue, for some of the directories of a working tree. It is not thread-safe. */
final class WatchedDirectories implements AutoCloseable {
    private static final Duration MAX_DELAY = Duration.ofSeconds(2);

    private final Path top;
    private final Object identity;
    private final Path markers;
    private final WatchService service;
    private final WatchKey markerKey;
    private final Map<Path, WatchKey> keys = new HashMap<>();

    /** Receives what has happened in the directories. */
    interface Listener {
        /** {@code replaced} says that the name was created, deleted or renamed, and not only written. */
        void changed(Path file, boolean replaced);

        /** Too much has happened in this directory for each change to be reported. */
        void overflowed(Path directory);
    }

    /** {@code markers} is a new directory for this object's own use. */
    WatchedDirectories(Path top, Path markers) throws IOException {
        this.top = top;
        this.markers = markers;
        identity = identityOf(top);
        service = top.getFileSystem().newWatchService();
        try {
            markerKey = Files.createDirectories(markers).register(service, StandardWatchEventKinds.ENTRY_CREATE);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    int size() {
        return keys.size();
    }

    boolean contains(Path directory) {
        return keys.containsKey(directory);
    }

    /** Returns false if the directory is gone or cannot be read, and throws if the system allows no more watches. */
    boolean add(Path directory) throws IOException {
        try {
            WatchKey key = directory.register(
                    service,
                    StandardWatchEventKinds.ENTRY_CREATE,
                    StandardWatchEventKinds.ENTRY_DELETE,
                    StandardWatchEventKinds.ENTRY_MODIFY);
            if (!key.watchable().equals(directory)) {
                // It has just been renamed, and would go on reporting under its old name.
                key.cancel();
                return add(directory);
            }
            keys.put(directory, key);
            return true;
        } catch (NoSuchFileException | NotDirectoryException | AccessDeniedException unseen) {
            return false;
        }
    }

    /** Returns whether it removed any. */
    boolean removeIf(Predicate<Path> unwanted) {
        List<Path> found = keys.keySet().stream().filter(unwanted).toList();
        found.forEach(directory -> requireNonNull(keys.remove(directory)).cancel());
        return !found.isEmpty();
    }

    /**
     * Reports every change that was made before this call. The kernel queues events in order, so they have all arrived
     * once the creation of a marker file has.
     */
    void drain(Listener listener) throws IOException {
        Path marker = markers.resolve(Ids.next());
        Files.delete(Files.createFile(marker));
        WatchKey key;
        do {
            key = next();
            report(key, listener);
        } while (!key.equals(markerKey));
        // A directory that was being reported when its event came is queued again, behind the marker.
        List<WatchKey> late =
                Stream.generate(service::poll).takeWhile(Objects::nonNull).toList();
        late.forEach(again -> report(again, listener));
        WatchKey topKey = keys.get(top);
        if (!identity.equals(identityOf(top)) || (topKey != null && !topKey.isValid())) {
            throw new IOException("it has been replaced");
        }
    }

    @Override
    public void close() {
        try {
            service.close();
        } catch (IOException e) {
            Log.error("cannot stop watching " + top, e);
        }
        Disk.delete(markers);
    }

    private WatchKey next() throws IOException {
        try {
            WatchKey key = service.poll(MAX_DELAY.toMillis(), TimeUnit.MILLISECONDS);
            if (key == null) {
                throw new IOException("its events do not arrive");
            }
            return key;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }

    private void report(WatchKey key, Listener listener) {
        Path directory = (Path) key.watchable();
        for (WatchEvent<?> event : key.pollEvents()) {
            if (key.equals(markerKey)) {
                continue;
            }
            if (event.context() instanceof Path name) {
                listener.changed(directory.resolve(name), !event.kind().equals(StandardWatchEventKinds.ENTRY_MODIFY));
            } else {
                listener.overflowed(directory);
            }
        }
        key.reset();
    }

    private static Object identityOf(Path directory) throws IOException {
        return Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
    }
}
