package dev.ait.daemon.repo.git.content;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Deletes chosen objects that nothing refers to. {@code git prune} would also delete the user's own, such as a dropped
 * stash, and those that a running git has just written.
 */
public final class AbandonedObjects {
    private final Git git;
    private final Path commonDir;

    public AbandonedObjects(Git git, Path commonDir) {
        this.git = git;
        this.commonDir = commonDir;
    }

    /** The commits between the base and the tips that no ref, reflog or worktree reaches. */
    public Set<String> commits(Collection<String> tips, String base) {
        String input = Stream.concat(tips.stream(), Stream.of("^" + base))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
        return git.feed(input, "rev-list", "--ignore-missing", "--stdin", "--not", "--all", "--reflog")
                .lines()
                .collect(Collectors.toSet());
    }

    /**
     * Deletes those of the objects that are files of their own, and returns whether any remains in a pack. Pass no blob
     * of a user's file: another operation may be about to refer to the same content.
     */
    public boolean deleteLoose(Collection<String> oids) {
        LooseObjects loose = new LooseObjects(commonDir.resolve("objects"));
        oids.forEach(oid -> Disk.delete(loose.fileOf(oid)));
        return !new ObjectReader(git.with("GIT_NO_LAZY_FETCH", "1"))
                .describe(oids)
                .isEmpty();
    }
}
