package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Takes a working tree from one uncommitted state to another. It writes only the files and the index entries that
 * differ between the two, so a move that leaves the index alone does not even lock it.
 */
public record UncommittedMove(WorkingTreeState before, WorkingTreeState after) {
    private static final Map<String, String> PLAIN_INDEX =
            Map.of("core.splitIndex", "false", "core.fsmonitor", "false");

    /** The files that the move would overwrite although {@code before} lacks them, such as ignored ones. */
    public Set<String> obstacles(Git git) {
        return new CheckoutMove(git, before.files(), after.files()).obstacles(new GitStatus("HEAD", null, List.of()));
    }

    /** Changes nothing if it fails, as it does if one of the files is no longer as it was. */
    public void perform(Git git) {
        moveFiles(git, () -> {});
        try {
            setEntries(git, before.index(), after.index());
        } catch (AitException e) {
            Log.failures("take back a move of files", () -> rollBackFiles(git, before.files(), after.files()));
            throw e;
        }
    }

    /** Rolls back a partial or complete move. A file that has been edited since is kept. */
    public void rollBack(Git git) {
        rollBackFiles(git, before.files(), after.files());
        if (git.files().indexTree().equals(after.index())) {
            setEntries(git, after.index(), before.index());
        }
    }

    /** Runs {@code whole} at the end, unless the move failed and so did its rollback. */
    void moveFiles(Git git, Runnable whole) {
        AtomicBoolean halfMoved = new AtomicBoolean();
        try {
            if (!before.files().equals(after.files())) {
                onFiles(git, before.files(), after.files(), move -> {
                    try {
                        move.perform();
                    } catch (AitException e) {
                        if (move.hasBegun()) {
                            halfMoved.set(true);
                            Log.failures("take back a move of files", () -> {
                                move.rollBack();
                                halfMoved.set(false);
                            });
                        }
                        throw e;
                    }
                });
            }
        } finally {
            if (!halfMoved.get()) {
                whole.run();
            }
        }
    }

    static void rollBackFiles(Git git, String before, String after) {
        onFiles(git, before, after, CheckoutMove::rollBack);
    }

    /**
     * The move goes through a private index. That holds only the paths that change, so its cost does not depend on the size
     * of the repository. git then finds attributes in the files on disk, of which a sparse checkout lacks some.
     */
    private static void onFiles(Git git, String before, String after, Consumer<CheckoutMove> work) {
        if (git.files().mayBeSparse()) {
            git.files().withScratchIndex(scratch -> {
                scratch.files().setIndex(before);
                work.accept(new CheckoutMove(scratch, before, after));
                return true;
            });
            return;
        }
        List<Trees.Change> changes = git.trees().changes(before, after);
        git.withSettings(PLAIN_INDEX).files().withEmptyIndex(scratch -> {
            scratch.files().setEntries(changes);
            String to = scratch.run("write-tree");
            scratch.files()
                    .setEntries(changes.stream().map(Trees.Change::reversed).toList());
            String from = scratch.run("write-tree");
            scratch.files().refreshIndex();
            work.accept(new CheckoutMove(scratch, from, to));
            return true;
        });
    }

    private static void setEntries(Git git, String from, String to) {
        if (!from.equals(to)) {
            git.files().setEntries(git.trees().changes(from, to));
            git.files().refreshIndex();
        }
    }
}
