package dev.ait.daemon.workspace.spare;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.checkout.EmptyWorktree;
import dev.ait.daemon.repo.git.checkout.UnlistedCheckout;
import java.nio.file.Path;

/**
 * Exclusive use of a spare, until this is closed. The spare is validated in the background while the worktree is added.
 */
public final class SpareClaim implements AutoCloseable {
    private final SparePool pool;
    private final SpareCheckout spare;
    private final SpareCheckout.Seal seal;
    private final AsyncResult<Boolean> untouched;
    private final AsyncResult<Boolean> movable;
    private boolean used;

    SpareClaim(SparePool pool, SpareCheckout spare, SpareCheckout.Seal seal, Git git, String commit) {
        this.pool = pool;
        this.spare = spare;
        this.seal = seal;
        untouched = AsyncResult.start(() -> spare.isUntouched(seal));
        movable = AsyncResult.start(() -> UnlistedCheckout.canMove(git, seal.commit(), commit));
    }

    /** Does what {@code git worktree add -b} does, using the spare's files if they are suitable. */
    public void addWorktree(Git git, Path path, String branch, String commit) {
        EmptyWorktree worktree = new EmptyWorktree(git, path, branch, commit);
        if (!worktree.rules().digest().equals(seal.rules()) || !movable.get() || !untouched.get()) {
            worktree.checkOut();
            return;
        }
        spare.unseal();
        used = true;
        worktree.fillFrom(
                spare.files(), spare.index(), seal.whole() && seal.commit().equals(commit));
    }

    public boolean isUsed() {
        return used;
    }

    @Override
    public void close() {
        Log.failures("put a spare checkout away", () -> {
            if (used) {
                spare.delete();
            } else if (!untouched.get()) {
                pool.discard(spare);
            }
        });
        pool.release(spare);
    }
}
