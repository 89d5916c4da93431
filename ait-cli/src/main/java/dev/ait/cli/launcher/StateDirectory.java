package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.sun.security.auth.module.UnixSystem;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.RepoLocation;
import dev.ait.sdk.Connection;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/** A repository's state directory, which need not exist, and the daemon that runs there. */
record StateDirectory(Path path) {
    private static final Duration EXIT_LIMIT = Duration.ofSeconds(3);

    /** Finds the state directory of the repository that contains the directory. Returns empty outside a repository. */
    static Optional<StateDirectory> find(Path directory) {
        try {
            return RepoLocation.find(directory).map(repository -> new StateDirectory(repository.stateDir()));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** Opens a file for reading and writing. A new file gets mode 0600. */
    static FileChannel openPrivate(Path file) throws IOException {
        return FileChannel.open(
                file,
                Set.of(CREATE, READ, WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }

    String name() {
        return ByteStrings.of(path);
    }

    boolean exists() {
        return Files.isDirectory(path);
    }

    boolean isOurs() throws IOException {
        // Prefer /proc, because UnixSystem reports uid 0 for a user without a passwd entry.
        Path self = Path.of("/proc/self");
        return owner(path) == (Files.exists(self) ? owner(self) : new UnixSystem().getUid());
    }

    Optional<Connection> connect() {
        try {
            return Optional.of(Connection.open(path.resolve(RepoLocation.SOCKET)));
        } catch (IOException nothingListens) {
            return Optional.empty();
        }
    }

    /** Java can only test a lock by briefly acquiring it, so avoid this call on the usual path. */
    boolean isDaemonLockHeld() {
        try (FileChannel lock = FileChannel.open(path.resolve("daemon.lock"), READ)) {
            return lock.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (IOException noLockFile) {
            return false;
        }
    }

    /** The pid in daemon.lock, or 0. Another process may have reused that pid since. */
    long recordedPid() {
        try {
            return Long.parseLong(Files.readString(path.resolve("daemon.lock")).strip());
        } catch (IOException | NumberFormatException e) {
            return 0;
        }
    }

    boolean isDaemonSuspended() {
        try {
            String stat = Files.readString(Path.of("/proc/" + recordedPid(), "stat"), ISO_8859_1);
            return stat.regionMatches(true, stat.lastIndexOf(')'), ") T", 0, 3);
        } catch (IOException noProc) {
            return false;
        }
    }

    /** Kills the process if it is still this directory's daemon, and waits for its lock to be released. */
    void killDaemon(long pid) {
        if (pid <= 0 || recordedPid() != pid || !isDaemonLockHeld()) {
            return;
        }
        ProcessHandle.of(pid).filter(this::isDaemon).ifPresent(ProcessHandle::destroyForcibly);
        LauncherDeadline deadline = LauncherDeadline.in(EXIT_LIMIT);
        while (recordedPid() == pid && isDaemonLockHeld() && !deadline.passed()) {
            LauncherDeadline.pauseBriefly();
        }
    }

    /** Recognises the daemon by its command line, because Java cannot ask which process holds a lock. */
    private boolean isDaemon(ProcessHandle process) {
        String ending = JvmStarter.DAEMON + " " + name();
        try {
            byte[] words = Files.readAllBytes(Path.of("/proc/" + process.pid(), "cmdline"));
            return ByteStrings.decode(words).replace('\0', ' ').endsWith(ending + " ");
        } catch (IOException noProc) {
            return process.info().commandLine().orElse("").endsWith(ending);
        }
    }

    private static long owner(Path file) throws IOException {
        return Integer.toUnsignedLong((Integer) Files.getAttribute(file, "unix:uid"));
    }
}
