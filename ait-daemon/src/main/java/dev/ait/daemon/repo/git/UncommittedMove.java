package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Takes a working tree from one uncommitted state to another. It writes only the files and the index entries that
 * differ between the two, so a move that leaves the index alone does not even lock it.
 */
public record UncommittedMove(WorkingTreeState before, WorkingTreeState after) {
    /** The files that the move would overwrite although {@code before} lacks them, such as ignored ones. */
    public Set<String> obstacles(Git git) {
        return new CheckoutMove(git, before.files(), after.files()).obstacles(new GitStatus("HEAD", null, List.of()));
    }

    /** Changes nothing if it fails, as it does if one of the files is no longer as it was. */
    public void perform(Git git) {
        if (!before.files().equals(after.files())) {
            withIndexOf(git, before.files(), move -> {
                move.dryRun();
                try {
                    move.perform();
                } catch (AitException e) {
                    Log.failures("take back a move of files", move::rollBack);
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
        withIndexOf(git, before.files(), CheckoutMove::rollBack);
    }

    private void withIndexOf(Git git, String tree, Consumer<CheckoutMove> work) {
        git.files().withScratchIndex(scratch -> {
            scratch.run("read-tree", "--reset", "--no-recurse-submodules", tree);
            work.accept(new CheckoutMove(scratch, before.files(), after.files()));
            return true;
        });
    }

    private static void setEntries(Git git, String from, String to) {
        if (!from.equals(to)) {
            git.files().setEntries(git.trees().changes(from, to));
            git.tryRun("", List.of("update-index", "-q", "--ignore-submodules", "--refresh"));
        }
    }
}
