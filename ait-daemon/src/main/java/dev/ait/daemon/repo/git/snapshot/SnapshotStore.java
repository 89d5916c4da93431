package dev.ait.daemon.repo.git.snapshot;

import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.git.Trees;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes the objects of partial snapshots. Both kinds of store give the same objects the same ids. */
interface SnapshotStore {
    /** What a commit has at those of the paths that it has, which may be directories. */
    Map<String, TreeEdits.Entry> entries(String commit, Collection<String> paths);

    /** Stores a file's content as {@code git add} would, unless it is the blob {@code known}. Returns its id. */
    String blob(String path, String content, @Nullable String known);

    /** The content of those of the objects that exist, by id. */
    Map<String, byte[]> read(Collection<String> oids);

    /** Makes the commit, and moves the ref to it. */
    PartialSnapshots.NewCommit commit(Draft draft);

    /**
     * A commit that has the files of its first parent, but for some changes.
     *
     * @param tip the ref's present value, which is among the parents, or null if there is no such ref
     */
    record Draft(
            String ref,
            @Nullable String tip,
            List<String> parents,
            List<Trees.Change> changes,
            String message,
            Instant time) {}
}
