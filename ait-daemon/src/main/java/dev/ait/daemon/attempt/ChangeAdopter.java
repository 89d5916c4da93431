package dev.ait.daemon.attempt;

import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.HistoryTable;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;

/** Moves a checkout's uncommitted changes into a new attempt. Held-back files stay where they are. */
final class ChangeAdopter {
    private final Git checkout;
    private final WorkingTreeState inCheckout;
    private final String headTree;
    private final WorkingTreeState inAttempt;

    /** Computes the result of applying the changes to the attempt's base. Changes no file. */
    ChangeAdopter(Git checkout, String baseOid) {
        AttemptFiles found = AttemptFiles.ofCheckout(checkout);
        AttemptCommitter.requireNoOperationInProgress(checkout, found.status(), "your checkout");
        this.checkout = checkout;
        inCheckout = found.state();
        headTree = checkout.trees().of("HEAD");
        String baseTree = checkout.trees().of(baseOid);
        TreeMerges.Merge merge = new TreeMerges(checkout).applyChange(headTree, inCheckout.files(), baseTree);
        if (!merge.isClean()) {
            throw new AitException(
                            ErrorCode.CONFLICT,
                            "your uncommitted changes conflict with the base in: " + Texts.some(merge.conflicts()))
                    .hint("leave out --base or --adopt");
        }
        inAttempt = new WorkingTreeState(baseTree.equals(headTree) ? inCheckout.index() : baseTree, merge.tree());
        List<String> notAdopted = found.status().entries().stream()
                .filter(entry -> entry.gitlink() || found.heldBack().containsKey(entry.path()))
                .map(GitStatus.Entry::path)
                .toList();
        if (!notAdopted.isEmpty()) {
            checkout.caller().user().warn("not adopted, and still in your checkout: " + Texts.some(notAdopted));
        }
    }

    /** The tree of the attempt's files with the changes applied. */
    String tree() {
        return inAttempt.files();
    }

    void copyTo(Path worktree) {
        AttemptFiles.ofCheckout(Git.in(worktree, checkout.caller())).moveTo(inAttempt);
    }

    /** Removes the changes from the checkout. Call this only after they are in the attempt and pinned. */
    void complete(Repo repo, UndoRecorder recorder, Attempt attempt) {
        Caller caller = checkout.caller();
        AttemptFiles now = AttemptFiles.ofCheckout(checkout);
        if (!now.state().equals(inCheckout) || !checkout.trees().of("HEAD").equals(headTree)) {
            caller.user().warn("your checkout changed meanwhile, so it keeps its changes; the attempt has a copy");
            return;
        }
        HistoryEffects.AttemptState before =
                recorder.state(caller, attempt.id()).untouched(checkout.trees().of(attempt.baseRefOid()));
        HistoryEffects.CheckoutChange change = new HistoryEffects.CheckoutChange(
                repo.layout().root().relativize(checkout.directory()).toString(),
                headTree,
                inCheckout,
                WorkingTreeState.clean(headTree));
        HistoryTable.Row entry = recorder.open(
                caller,
                "adopt",
                "move uncommitted changes into " + attempt.name(),
                null,
                HistoryEffects.from(List.of(before)).with(change));
        try {
            now.moveTo(change.after());
            caller.user()
                    .progress("moved your uncommitted changes into %s; until it changes, 'ait undo' brings them back"
                            .formatted(attempt.name()));
        } catch (AitException e) {
            caller.user().warn("your checkout keeps its changes, and the attempt has a copy: " + e.getMessage());
        }
        recorder.closeOrWarn(caller, entry);
    }
}
