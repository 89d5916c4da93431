package dev.ait.daemon.report.overview;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the sizes of the files under a directory. Symbolic links are not followed, and unreadable files are skipped.
 */
final class DiskUsage extends SimpleFileVisitor<Path> {
    private final Set<Path> excluded;
    private long bytes;

    private DiskUsage(Set<Path> excluded) {
        this.excluded = excluded;
    }

    static long of(Path directory, Set<Path> excluded) {
        DiskUsage usage = new DiskUsage(excluded);
        try {
            Files.walkFileTree(directory, usage);
        } catch (IOException e) {
            throw Disk.failure("measure", directory, e);
        }
        return usage.bytes;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
        return excluded.contains(directory) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        bytes += attributes.size();
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException goneOrForbidden) {
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult postVisitDirectory(Path directory, @Nullable IOException goneOrForbidden) {
        return FileVisitResult.CONTINUE;
    }
}
