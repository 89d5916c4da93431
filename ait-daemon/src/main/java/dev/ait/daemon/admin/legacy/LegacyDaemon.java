package dev.ait.daemon.admin.legacy;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.ProcessTable;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Detects the Python ait's daemon, which uses the same socket and pid file paths as this one. */
public final class LegacyDaemon {
    private LegacyDaemon() {}

    /** Throws if that daemon is running. */
    public static void requireStopped(RepoLayout layout) {
        Optional<Long> pid = process(layout).map(ProcessHandle::pid);
        if (pid.isPresent() || listens(layout.socketLink())) {
            throw new AitException(
                            ErrorCode.BUSY,
                            "the Python ait's daemon%s is still running in %s, so nothing has been imported"
                                    .formatted(
                                            pid.map(id -> " (pid " + id + ")").orElse(""), layout.root()))
                    .hint("let its agents finish, stop it with %sthe Python ait's own 'ait daemon stop', and try again"
                            .formatted(pid.map(id -> "'kill " + id + "' or ").orElse("")));
        }
    }

    private static Optional<ProcessHandle> process(RepoLayout layout) {
        return Optional.of(layout.pidFile())
                .filter(file -> Files.isRegularFile(file, NOFOLLOW_LINKS))
                .flatMap(Disk::read)
                .map(String::strip)
                .filter(pid -> pid.matches("[0-9]{1,10}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .filter(process -> process.info().commandLine().orElse("").contains("daemon serve"))
                .filter(process -> mayServe(process, layout.root()));
    }

    /** In a copy of a repository, the pid file names the original's daemon. */
    private static boolean mayServe(ProcessHandle process, Path root) {
        return ProcessTable.SYSTEM
                .directories()
                .getOrDefault(process.pid(), root)
                .startsWith(root);
    }

    private static boolean listens(Path socket) {
        if (Files.isSymbolicLink(socket) || Files.isSymbolicLink(Disk.parent(socket)) || !Disk.exists(socket)) {
            return false;
        }
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
            return channel.isConnected();
        } catch (IOException stale) {
            return false;
        }
    }
}
