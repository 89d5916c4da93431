package dev.ait.daemon.base;

import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Resolves symbolic links in paths, so that ait can tell which working tree a path is in. */
public final class RealPaths {
    private RealPaths() {}

    /** Follows links as far as the path exists. */
    public static Path of(Path path) {
        try {
            return ByteStrings.realPath(path);
        } catch (IOException missing) {
            Path parent = path.getParent();
            return parent == null
                    ? path
                    : of(parent).resolve(path.getFileName()).normalize();
        }
    }

    /**
     * Creates a directory inside a worktree, which may lack it because it is untracked. Returns empty if a file is in
     * the way or a link leads out of the worktree.
     */
    public static Optional<Path> directoryIn(Path workspace, Path directory) {
        try {
            return of(directory).startsWith(workspace)
                    ? Optional.of(Files.createDirectories(of(directory)))
                    : Optional.empty();
        } catch (IOException inTheWay) {
            return Optional.empty();
        }
    }
}
