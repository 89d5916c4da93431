package dev.ait.daemon.base;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Copies files and directories, with copy-on-write where the file system has it. Symbolic links stay links. */
public final class FileCopier {
    /** Below this size in bytes, starting {@code cp} costs more than cloning saves. */
    private static final long WORTH_CLONING = 1024 * 1024;

    public enum Priority {
        NORMAL,
        LOWEST
    }

    private FileCopier() {}

    public static void copy(Path from, Path to) {
        try {
            Files.createDirectories(Disk.parent(to));
            if (!isWorthCloning(from)) {
                copyPlainly(from, to);
            } else if (!cloned(List.of(from), to, Priority.NORMAL)) {
                Disk.delete(to);
                copyPlainly(from, to);
            }
        } catch (IOException e) {
            throw Disk.failure("copy", from, e);
        }
    }

    /** Copies several entries into a directory, with at most one process. */
    public static void copyInto(List<Path> entries, Path directory, Priority priority) {
        List<Path> big = entries.stream().filter(FileCopier::isWorthCloning).toList();
        boolean cloned = !big.isEmpty() && cloned(big, directory, priority);
        for (Path entry : entries) {
            Path copy = directory.resolve(requireNonNull(entry.getFileName()));
            if (Thread.currentThread().isInterrupted()) {
                throw new AitException(ErrorCode.BUSY, "interrupted");
            }
            try {
                if (!cloned || !big.contains(entry)) {
                    // If cp failed, this says why.
                    Disk.delete(copy);
                    copyPlainly(entry, copy);
                }
            } catch (IOException e) {
                throw Disk.failure("copy", entry, e);
            }
        }
    }

    private static boolean isWorthCloning(Path path) {
        return Files.isDirectory(path, NOFOLLOW_LINKS)
                || (!Files.isSymbolicLink(path) && path.toFile().length() > WORTH_CLONING);
    }

    /** Runs {@code cp}, because Java 17 cannot clone a file. Returns whether that worked. */
    private static boolean cloned(List<Path> from, Path to, Priority priority) {
        List<String> arguments =
                new ArrayList<>(List.of(Files.isDirectory(Path.of("/System/Library")) ? "-c" : "--reflink=auto"));
        from.forEach(path -> arguments.add(path.toString()));
        arguments.add(to.toString());
        String nice = priority == Priority.LOWEST && Files.isExecutable(Path.of("/usr/bin/nice"))
                ? "/usr/bin/nice -n 19 "
                : "";
        return Processes.shell("exec " + nice + "/bin/cp -pPR \"$@\"", arguments);
    }

    private static void copyPlainly(Path from, Path to) throws IOException {
        Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES, NOFOLLOW_LINKS);
        if (Files.isDirectory(from, NOFOLLOW_LINKS)) {
            for (Path entry : Disk.list(from)) {
                copyPlainly(entry, to.resolve(from.relativize(entry)));
            }
        }
    }
}
