package dev.ait.daemon.base;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Paths with their links followed, which is how ait tells which checkout one is in. */
public final class RealPaths {
    private RealPaths() {}

    /** Follows links as far as the path exists. */
    public static Path of(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException missing) {
            Path parent = path.getParent();
            return parent == null
                    ? path
                    : of(parent).resolve(path.getFileName()).normalize();
        }
    }

    /** Makes a directory that a worktree may lack, being untracked. Nothing if a file or a link is in the way. */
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
