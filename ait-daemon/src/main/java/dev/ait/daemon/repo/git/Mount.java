package dev.ait.daemon.repo.git;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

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

    /** Those whose source exists, in the order of mounting. Of two at one path, the later hides the earlier. */
    static List<Mount> outermostFirst(List<Mount> mounts) {
        return mounts.stream()
                .distinct()
                .filter(mount -> Files.exists(mount.source()))
                .sorted(Comparator.comparingInt(each -> each.target().getNameCount()))
                .toList();
    }
}
