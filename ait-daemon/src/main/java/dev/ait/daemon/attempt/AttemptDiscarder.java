package dev.ait.daemon.attempt;

import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;

/** Discards attempts. {@link RemovalGuard} backs up their work first. */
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

    /** Discarding a promoted attempt only removes its worktree, if that was kept. Its status stays promoted. */
    public void discard(Caller caller, String attemptId) {
        repo.withAttempt(caller, attemptId, found -> {
            Attempt attempt = runs.requireIdle(caller, found);
            if (attempt.workspacePresent()) {
                try (RecentReads reads = RecentReads.of(attempt.workspace())) {
                    // The guard pins the work itself, so a failed refresh need not stop the discard.
                    Log.failures("verify " + attemptId, () -> refresher.checkpointAndRefresh(caller, attempt));
                    Attempt fresh = repo.attempt(attemptId);
                    record(caller, fresh, () -> guard.discard(caller, fresh));
                }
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
