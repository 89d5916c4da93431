package dev.ait.daemon.workspace.dependency;

import java.nio.file.Path;

/**
 * Something that git does not track and a worktree needs.
 *
 * @param ecosystem the {@link Ecosystem#name} that found it
 * @param path where it goes, from the top of the worktree
 * @param origin the absolute path that it is made from
 */
public record Dependency(String ecosystem, Kind kind, String path, String origin) {
    public enum Kind {
        /** A large directory, which is copied. */
        PACKAGES,
        /** A directory that its ecosystem makes. */
        ENVIRONMENT,
        /** A single file or link. Unlike a directory, it goes to the trash with the worktree, as it may have been edited. */
        FILE
    }

    boolean isDirectory() {
        return kind != Kind.FILE;
    }

    Path in(Path worktree) {
        return worktree.resolve(path);
    }
}
