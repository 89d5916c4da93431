package dev.ait.daemon.workspace.project;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** Copies files and directories, with copy-on-write where the file system has it. Symbolic links stay links. */
public final class FileCopier {
    /** Below this size in bytes, starting {@code cp} costs more than cloning saves. */
    private static final long WORTH_CLONING = 1024 * 1024;

    private FileCopier() {}

    public static void copy(Path from, Path to) {
        try {
            Files.createDirectories(Disk.parent(to));
            boolean big =
                    Files.isDirectory(from, NOFOLLOW_LINKS) || from.toFile().length() > WORTH_CLONING;
            if (!big || !cloned(from, to)) {
                copyPlainly(from, to);
            }
        } catch (IOException e) {
            throw Disk.failure("copy", from, e);
        }
    }

    /** Runs {@code cp}, because Java 17 cannot clone a file. Returns whether that worked. */
    private static boolean cloned(Path from, Path to) {
        String cloning = Files.isDirectory(Path.of("/System/Library")) ? "-c" : "--reflink=auto";
        boolean done = Processes.shell("exec /bin/cp -pPR \"$@\"", List.of(cloning, from.toString(), to.toString()));
        if (!done) {
            Disk.delete(to);
        }
        return done;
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
