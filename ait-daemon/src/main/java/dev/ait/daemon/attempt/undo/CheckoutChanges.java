package dev.ait.daemon.attempt.undo;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.history.HistoryEffects.CheckoutChange;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.FileMoveJournal;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.UncommittedMove;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reverses and carries out the changes that an adoption or an application made to a checkout's uncommitted files. */
record CheckoutChanges(Repo repo, Caller caller) {
    /** Computes the change that reverses an earlier one, starting from the checkout as it is now. */
    CheckoutChange reverse(CheckoutChange change, boolean applied) {
        Git git = checkout(change);
        AttemptFiles files = AttemptFiles.ofCheckout(git);
        AttemptCommitter.requireNoOperationInProgress(
                git, files.status(), git.directory().toString());
        WorkingTreeState now = files.state();
        TreeMerges.Merge merge = new TreeMerges(git)
                .applyChange(change.after().files(), change.before().files(), now.files());
        if (!merge.isClean()) {
            throw new AitException(
                            ErrorCode.CONFLICT,
                            "cannot undo: your checkout has changed since in: " + Texts.some(merge.conflicts()))
                    .hint("stash those changes, or keep working in the attempt");
        }
        git.files().requireClear(now.files(), merge.tree());
        String index =
                now.index().equals(change.after().index()) ? change.before().index() : now.index();
        if (applied) {
            UnaryOperator<String> without = tree -> new TreeMerges(git)
                    .applyWherePossible(change.after().files(), change.before().files(), tree);
            String head = git.trees().of("HEAD");
            if (!head.equals(change.head()) && !without.apply(head).equals(head)) {
                throw new AitException(ErrorCode.WRONG_STATE, "cannot undo: you have committed what was applied")
                        .hint("'git revert' takes that commit's changes out");
            }
            // The user may have staged some of it.
            index = without.apply(index);
        }
        return new CheckoutChange(
                change.path(), git.trees().of("HEAD"), now, new WorkingTreeState(index, merge.tree()));
    }

    /** Applies a change to the checkout as a merge, to keep any edits that the user has made since a crash. */
    void apply(CheckoutChange change) {
        Git git = checkout(change);
        AttemptFiles files = AttemptFiles.ofCheckout(git);
        AttemptCommitter.requireNoOperationInProgress(
                git, files.status(), git.directory().toString());
        WorkingTreeState now = files.state();
        WorkingTreeState before = change.before();
        WorkingTreeState after = change.after();
        TreeMerges.Merge merge = new TreeMerges(git).applyChange(before.files(), after.files(), now.files());
        // An interrupted change can leave any of these four trees in the index, as it stages the files first.
        if (!merge.isClean()
                || !List.of(before.index(), before.files(), after.files(), after.index())
                        .contains(now.index())
                || !git.trees().of("HEAD").equals(change.head())) {
            throw new AitException(ErrorCode.CONFLICT, "your checkout has changed meanwhile, so it stays as it is");
        }
        WorkingTreeState wanted = new WorkingTreeState(after.index(), merge.tree());
        if (before.index().equals(after.index()) && now.index().equals(after.index())) {
            git.files().requireClear(now.files(), wanted.files());
            FileMoveJournal.perform(git, new UncommittedMove(now, wanted));
        } else {
            files.moveTo(wanted);
        }
    }

    private Git checkout(CheckoutChange change) {
        return Git.in(repo.layout().root().resolve(change.path()).normalize(), caller);
    }
}
