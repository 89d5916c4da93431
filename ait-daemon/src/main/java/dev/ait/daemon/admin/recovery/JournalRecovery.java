package dev.ait.daemon.admin.recovery;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.AttemptRenamer;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.Rebaser;
import dev.ait.daemon.attempt.promote.RewriteTransaction;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.HistoryTable;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Finishes or rolls back the journal's open operations: when a daemon starts, and otherwise before any new work on their
 * attempt. So an operation whose recovery has failed is never replayed over newer work.
 */
public final class JournalRecovery {
    private final Repo repo;
    private final Steps steps;
    private final UndoRecorder recorder;
    private final Caller daemon;

    /** The services that know each kind of operation. */
    public record Steps(
            AttemptWorktrees worktrees,
            Rebaser rebaser,
            AttemptRefresher refresher,
            AttemptRenamer renamer,
            BranchMover mover,
            RemovalGuard guard) {}

    public JournalRecovery(Repo repo, Steps steps, UndoRecorder recorder, Caller daemon) {
        this.repo = repo;
        this.steps = steps;
        this.recorder = recorder;
        this.daemon = daemon;
    }

    /** For a daemon's start. An operation that cannot be recovered stays open. */
    public void recoverAll() {
        for (Operation operation : newestFirst()) {
            Disk.logFailuresUnlessFull("recover operation " + operation.id(), () -> {
                try (HeldLocks lock = repo.lockAttempts(List.of(operation.attemptId()))) {
                    recover(daemon, operation);
                }
            });
        }
    }

    /**
     * For an attempt that has just been locked, so that whatever is open is left over from a failure. Throws if the user can
     * remove the obstacle, such as a stale {@code index.lock}. After any other failure the operation is given up.
     */
    public void settle(UserChannel user, String attemptId) {
        Caller caller = new Caller(daemon.cwd(), daemon.env(), user);
        List<Operation> open = newestFirst().stream()
                .filter(operation -> operation.attemptId().equals(attemptId)
                        && !steps.worktrees().isUnlockedCreation(operation))
                .toList();
        // A rebase by itself may be waiting for the user.
        if (open.stream().anyMatch(operation -> operation.kind() != OperationTable.Kind.REBASE)) {
            open.forEach(operation -> orGiveUp(
                    caller,
                    attemptId,
                    () -> recover(caller, operation),
                    () -> repo.store().update(tx -> tx.operations().rolledBack(operation))));
        }
        for (HistoryTable.Row row : repo.store().read(tx -> tx.history().unfinished())) {
            String id = row.entry().id();
            if (row.entry().attemptIds().contains(attemptId)) {
                orGiveUp(
                        caller,
                        attemptId,
                        () -> recorder.close(caller, id),
                        () -> repo.store().update(tx -> tx.history().drop(id)));
            }
        }
    }

    private void orGiveUp(Caller caller, String attemptId, Runnable work, Runnable giveUp) {
        try {
            work.run();
        } catch (AitException e) {
            if (e.code() == ErrorCode.BUSY || e.hints().contains(Disk.FULL_HINT)) {
                throw e;
            }
            giveUp.run();
            String name = repo.attempt(attemptId).name();
            String warning = "an interrupted operation on %s could not be recovered, so it stays as it is: %s"
                    .formatted(name, e.getMessage());
            repo.store().update(tx -> tx.evidence().log(attemptId, Observation.Kind.WARNING, warning));
            caller.user().warn(warning);
            caller.user()
                    .hint("its earlier files are in the checkpoints that 'ait attempt log %s' lists".formatted(name));
        }
    }

    /** The innermost step of an operation is the newest. */
    private List<Operation> newestFirst() {
        List<Operation> open =
                new ArrayList<>(repo.store().read(tx -> tx.operations().open()));
        Collections.reverse(open);
        return open;
    }

    private void recover(Caller caller, Operation operation) {
        switch (operation.kind()) {
            case CREATE -> steps.worktrees().rollBack(caller, operation);
            case RESTOCK -> steps.worktrees().restoreUntrackedFiles(caller, operation, false);
            case REBASE -> steps.rebaser().recover(caller, operation);
            case REWORK -> RewriteTransaction.recover(repo, steps.refresher(), caller, operation);
            case RENAME -> steps.renamer().finish(caller, operation);
            case PROMOTE -> steps.mover().recover(caller, operation);
            case REMOVE -> steps.guard().recover(caller, operation);
        }
    }
}
