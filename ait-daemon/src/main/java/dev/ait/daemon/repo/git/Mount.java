package dev.ait.daemon.repo.git;

import java.nio.file.Path;

/** One path of a sandbox's file system. {@code source} is on the host, and {@code target} is what the program sees. */
public record Mount(Access access, Path source, Path target) {
    public enum Access {
        READ,
        WRITE,
        /** Starts with the source's files. Changes are discarded at the end. */
        OVERLAY,
        /** Starts empty, and is discarded at the end. */
        EMPTY
    }

    public static Mount read(Path path) {
        return new Mount(Access.READ, path, path);
    }

    public static Mount write(Path path) {
        return new Mount(Access.WRITE, path, path);
    }

    public static Mount empty(Path path) {
        return new Mount(Access.EMPTY, path, path);
    }
}
