package dev.ait.daemon.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The file lock that a repository's daemon holds for as long as it runs. The file contains its process id. */
public final class DaemonLock implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Path file;
    private final FileChannel channel;
    private final Optional<Object> identity;

    private DaemonLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
        this.identity = identity(file);
    }

    /** Waits briefly for the lock, since the previous daemon may still be exiting. */
    static DaemonLock acquire(Path file) {
        try {
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            TimeLimit limit = TimeLimit.of(TIMEOUT);
            while (channel.tryLock() == null) {
                if (limit.hasPassed()) {
                    channel.close();
                    throw new AitException(ErrorCode.BUSY, "another daemon holds " + file);
                }
                java.util.concurrent.locks.LockSupport.parkNanos(POLL_NANOS);
            }
            writePid(channel);
            return new DaemonLock(file, channel);
        } catch (IOException e) {
            throw Disk.failure("lock", file, e);
        }
    }

    /**
     * Finds the process that holds the lock. The daemon itself must not call this, because closing the file would
     * release its lock.
     */
    public static Optional<ProcessHandle> holder(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
            return channel.tryLock(0, Long.MAX_VALUE, true) != null
                    ? Optional.empty()
                    : Disk.read(file)
                            .map(String::strip)
                            .filter(pid -> pid.matches("[0-9]{1,10}"))
                            .map(Long::valueOf)
                            .flatMap(ProcessHandle::of)
                            .filter(process ->
                                    process.info().commandLine().orElse("").contains("DaemonMain"));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw Disk.failure("check", file, e);
        }
    }

    /** Terminates the process that holds the lock, and kills it if it does not exit in time. */
    public static void endHolder(Path file) {
        List<Consumer<ProcessHandle>> signals = List.of(ProcessHandle::destroy, ProcessHandle::destroyForcibly);
        for (Consumer<ProcessHandle> end : signals) {
            holder(file).ifPresent(end);
            TimeLimit limit = TimeLimit.of(TIMEOUT);
            while (holder(file).isPresent() && !limit.hasPassed()) {
                java.util.concurrent.locks.LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    /** False once the repository has been moved or deleted. */
    boolean isInPlace() {
        return identity.equals(identity(file));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /**
     * A failed write is only logged, so that the daemon still starts and can tell its clients that the disk is full.
     */
    private static void writePid(FileChannel channel) {
        try {
            channel.truncate(
                    channel.write(ByteBuffer.wrap((ProcessHandle.current().pid() + "\n").getBytes(UTF_8))));
        } catch (IOException e) {
            Log.info("cannot write the lock file: " + e.getMessage());
        }
    }

    private static Optional<Object> identity(Path file) {
        try {
            return Optional.ofNullable(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey());
        } catch (IOException gone) {
            return Optional.empty();
        }
    }
}
