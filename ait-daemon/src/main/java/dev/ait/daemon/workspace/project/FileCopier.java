package dev.ait.daemon.workspace.project;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Copies files and trees, sharing blocks where the file system can. Links are copied as links. */
public final class FileCopier {
    /** Below this, starting {@code cp} costs more than it can save. */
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

    /** Java 17 cannot clone a file, and {@code cp} can. */
    private static boolean cloned(Path from, Path to) throws IOException {
        String cloning = Files.isDirectory(Path.of("/System/Library")) ? "-c" : "--reflink=auto";
        Process cp = new ProcessBuilder(
                        "/bin/sh", "-c", "exec /bin/cp -pPR \"$@\"", "cp", cloning, from.toString(), to.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        boolean done = cp.onExit().join().exitValue() == 0;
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
