package dev.ait.daemon.attempt;

import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;

/** Gives attempts up. The guard keeps their work. */
public final class AttemptDiscarder {
    private final Repo repo;
    private final RunLiveness runs;
    private final AttemptRefresher refresher;
    private final RemovalGuard guard;
    private final UndoRecorder recorder;

    public AttemptDiscarder(
            Repo repo, RunLiveness runs, AttemptRefresher refresher, RemovalGuard guard, UndoRecorder recorder) {
        this.recorder = recorder;
        this.repo = repo;
        this.runs = runs;
        this.refresher = refresher;
        this.guard = guard;
    }

    /** A promoted attempt stays promoted, and loses only the worktree that was kept. */
    public void discard(Caller caller, String attemptId) {
        repo.withAttempt(attemptId, found -> {
            Attempt attempt = runs.requireIdle(caller, found);
            if (attempt.workspacePresent()) {
                // The guard makes its own pin, so a record that cannot be refreshed must not stop it.
                Log.failures("verify " + attemptId, () -> refresher.checkpointAndRefresh(caller, attempt));
                Attempt fresh = repo.attempt(attemptId);
                record(caller, fresh, () -> guard.discard(caller, fresh));
            } else if (attempt.verifiedStatus() == VerifiedStatus.PROMOTED) {
                throw new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has been promoted")
                        .hint("'ait undo' or 'git revert' takes its commits back");
            } else if (attempt.verifiedStatus() != VerifiedStatus.DISCARDED) {
                record(
                        caller,
                        attempt,
                        () -> repo.store().update(tx -> {
                            tx.evidence().log(attemptId, Observation.Kind.DISCARDED, null);
                            tx.attempt(attemptId)
                                    .verified(VerifiedStatus.DISCARDED)
                                    .save();
                        }));
            }
            return true;
        });
    }

    private void record(Caller caller, Attempt attempt, Runnable work) {
        recorder.record(caller, "discard", "discard " + attempt.name(), List.of(attempt.id()), work);
    }
}
