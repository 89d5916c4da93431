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

/** The size of a directory's files. Links are not followed, and what cannot be read is not counted. */
final class DiskUsage extends SimpleFileVisitor<Path> {
    private final Set<Path> leftOut;
    private long bytes;

    private DiskUsage(Set<Path> leftOut) {
        this.leftOut = leftOut;
    }

    static long of(Path directory, Set<Path> leftOut) {
        DiskUsage use = new DiskUsage(leftOut);
        try {
            Files.walkFileTree(directory, use);
        } catch (IOException e) {
            throw Disk.failure("measure", directory, e);
        }
        return use.bytes;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
        return leftOut.contains(directory) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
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
