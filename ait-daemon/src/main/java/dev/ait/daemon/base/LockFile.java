package dev.ait.daemon.base;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An exclusive POSIX lock, which ends with its process. It also keeps out this process's other threads. */
public final class LockFile implements AutoCloseable {
    /** Closing any channel to a file releases all of the process's locks on it, so a held file is never opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private LockFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Empty if someone holds it. */
    public static Optional<LockFile> tryTake(Path file) {
        Disk.createDirectories(Disk.parent(file));
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        try {
            LockFile lock =
                    new LockFile(file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            boolean taken = false;
            try {
                taken = lock.channel.tryLock() != null;
                return taken ? Optional.of(lock) : Optional.empty();
            } finally {
                if (!taken) {
                    lock.close();
                }
            }
        } catch (IOException e) {
            HELD.remove(file);
            throw Disk.failure("lock", file, e);
        }
    }

    /** Waits for the lock. {@code meanwhile} ends the wait by throwing. */
    public static LockFile take(Path file, Runnable meanwhile) {
        while (true) {
            Optional<LockFile> lock = tryTake(file);
            if (lock.isPresent()) {
                return lock.get();
            }
            meanwhile.run();
            Pause.of(Duration.ofMillis(50));
        }
    }

    @Override
    public void close() {
        try {
            if (channel.isOpen()) {
                channel.close();
                HELD.remove(file);
            }
        } catch (IOException e) {
            throw Disk.failure("unlock", file, e);
        }
    }
}
