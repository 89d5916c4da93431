package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Disk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** git-crypt looks for its keys in a worktree's own git directory, where git does not put them. */
public final class GitCryptKeys {
    static final String KEYS = "git-crypt/keys";

    private GitCryptKeys() {}

    /** Whether the main checkout has been unlocked. */
    static boolean exist(Path commonDir) {
        return Files.isDirectory(commonDir.resolve(KEYS));
    }

    /**
     * Links each key into the worktree's git directory. So no copy outlives {@code git-crypt lock} in the checkout, and that
     * command in a worktree deletes only the link.
     */
    public static void share(Path commonDir, Path gitDir) {
        for (Path key : exist(commonDir) ? Disk.list(commonDir.resolve(KEYS)) : List.<Path>of()) {
            Path link = gitDir.resolve(commonDir.relativize(key));
            if (!Disk.exists(link)) {
                Disk.link(link, Disk.parent(link).relativize(key));
            }
        }
    }
}
