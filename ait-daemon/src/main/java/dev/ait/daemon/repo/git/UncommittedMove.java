package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
        if (!before.files().equals(after.files())) {
            onFiles(git, move -> {
                try {
                    move.perform();
                } catch (AitException e) {
                    if (move.hasBegun()) {
                        Log.failures("take back a move of files", move::rollBack);
                    }
                    throw e;
                }
            });
        }
        try {
            setEntries(git, before.index(), after.index());
        } catch (AitException e) {
            Log.failures("take back a move of files", () -> rollBackFiles(git));
            throw e;
        }
    }

    /** Rolls back a partial or complete move. A file that has been edited since is kept. */
    public void rollBack(Git git) {
        rollBackFiles(git);
        if (git.files().indexTree().equals(after.index())) {
            setEntries(git, after.index(), before.index());
        }
    }

    private void rollBackFiles(Git git) {
        onFiles(git, CheckoutMove::rollBack);
    }

    /**
     * The move goes through a private index. That holds only the paths that change, so its cost does not depend on the size
     * of the repository. git then finds attributes in the files on disk, of which a sparse checkout lacks some.
     */
    private void onFiles(Git git, Consumer<CheckoutMove> work) {
        if (git.files().mayBeSparse()) {
            git.files().withScratchIndex(scratch -> {
                scratch.files().setIndex(before.files());
                work.accept(new CheckoutMove(scratch, before.files(), after.files()));
                return true;
            });
            return;
        }
        List<Trees.Change> changes = git.trees().changes(before.files(), after.files());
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
