package dev.ait.cli.launcher;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.sdk.Connection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Starts a repository's daemon. It uses the native launcher's locks, so concurrent callers start only one. */
final class DaemonSpawner {
    private static final Duration START_LIMIT = Duration.ofSeconds(60);

    /**
     * How long a daemon may hold its lock without listening, when the launcher that started it is no longer waiting.
     */
    private static final Duration SILENCE_LIMIT = Duration.ofSeconds(8);

    private static final Duration START_LOCK_LIMIT = START_LIMIT.plus(SILENCE_LIMIT.multipliedBy(2));
    private static final long ROTATE_BYTES = 1024 * 1024;
    private static final int QUOTED_BYTES = 8192;
    private static final int QUOTED_LINES = 20;

    private final JvmStarter jvm;
    private final StateDirectory state;
    private final Path log;

    DaemonSpawner(JvmStarter jvm, StateDirectory state) {
        this.jvm = jvm;
        this.state = state;
        this.log = state.path().resolve("daemon.log");
    }

    /** Returns a connection to the daemon, which another caller may have started in the meantime. */
    Connection start() throws IOException {
        try (FileChannel startLock = openStartLock()) {
            // After the deadline, continue without the lock. At worst an extra JVM starts, because only one daemon can
            // get daemon.lock.
            LauncherDeadline deadline = LauncherDeadline.in(START_LOCK_LIMIT);
            while (startLock.tryLock() == null && !deadline.passed()) {
                LauncherDeadline.pauseBriefly();
            }
            Optional<Connection> existing = awaitExisting();
            return existing.isPresent() ? existing.get() : startNew();
        }
    }

    /** Does nothing if a daemon is running or being started. */
    void startWithoutWaiting() throws IOException {
        try (FileChannel startLock = openStartLock()) {
            if (startLock.tryLock() != null && !state.isDaemonLockHeld()) {
                prepareLog();
                jvm.startDaemon(state);
            }
        }
    }

    private FileChannel openStartLock() throws IOException {
        return StateDirectory.openPrivate(state.path().resolve("start.lock"));
    }

    /** Waits for a daemon that is starting or stopping, and kills one that hangs. Returns empty if none is left. */
    private Optional<Connection> awaitExisting() {
        long holder = state.recordedPid();
        LauncherDeadline deadline = LauncherDeadline.in(SILENCE_LIMIT);
        while (true) {
            Optional<Connection> connection = state.connect();
            if (connection.isPresent() || !state.isDaemonLockHeld()) {
                return connection;
            }
            if (deadline.passed()) {
                state.killDaemon(holder);
                return Optional.empty();
            }
            LauncherDeadline.pauseBriefly();
        }
    }

    private Connection startNew() throws IOException {
        long logStart = prepareLog();
        Process daemon = jvm.startDaemon(state);
        LauncherDeadline deadline = LauncherDeadline.in(START_LIMIT);
        while (daemon.isAlive()) {
            Optional<Connection> connection = state.connect();
            if (connection.isPresent()) {
                return connection.get();
            }
            if (deadline.passed()) {
                daemon.destroyForcibly();
                throw failure("the daemon did not start in " + START_LIMIT.toSeconds() + " s", logStart);
            }
            LauncherDeadline.pauseBriefly();
        }
        // Our daemon exited, perhaps because one started by an agent hook got daemon.lock first.
        Optional<Connection> winner = awaitExisting();
        if (winner.isEmpty()) {
            throw failure("the daemon could not start (exit status " + daemon.exitValue() + ")", logStart);
        }
        return winner.get();
    }

    /** Rotates the log if it is large, and returns the offset where new lines will start. */
    private long prepareLog() throws IOException {
        if (Files.exists(log) && Files.size(log) > ROTATE_BYTES) {
            Files.move(log, log.resolveSibling("daemon.log.1"), REPLACE_EXISTING);
        }
        try (FileChannel file = StateDirectory.openPrivate(log)) {
            return file.size();
        }
    }

    private AitException failure(String problem, long logStart) throws IOException {
        StringBuilder message = new StringBuilder(problem);
        try (InputStream in = Files.newInputStream(log)) {
            in.skipNBytes(Math.max(logStart, Files.size(log) - QUOTED_BYTES));
            List<String> lines = ByteStrings.decode(in.readAllBytes()).lines().toList();
            lines.stream()
                    .skip(Math.max(0, lines.size() - QUOTED_LINES))
                    .forEach(line -> message.append("\n  ").append(line));
        }
        return new AitException(ErrorCode.DAEMON_UNAVAILABLE, message.toString())
                .hint("the whole log is in '" + ByteStrings.of(log) + "'");
    }
}
