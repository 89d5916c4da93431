package dev.ait.daemon.agent.unwrapped;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.util.concurrent.Executor;

/**
 * Marks an unwrapped agent's attempt as running from each prompt to the end of that turn, as there is no process to
 * watch.
 */
final class PromptRunTracker {
    private final Repo repo;
    private final AttemptRefresher refresher;
    private final Executor background;

    PromptRunTracker(Repo repo, AttemptRefresher refresher, Executor background) {
        this.background = background;
        this.repo = repo;
        this.refresher = refresher;
    }

    void begin(Caller caller, Attempt found) {
        if (found.reportedStatus() == ReportedStatus.RUNNING
                || found.verifiedStatus().isDecided()) {
            return;
        }
        repo.withAttempt(found.id(), attempt -> {
            // Edits since the last turn must not be credited to the agent.
            if (attempt.reportedStatus() == ReportedStatus.FINISHED && !attempt.isInPlace()) {
                refresher.checkpointAndRefresh(caller, attempt);
            }
            repo.store()
                    .update(tx -> tx.attempt(attempt.id())
                            .running()
                            .heartbeat(tx.now())
                            .save());
            return true;
        });
    }

    void end(Caller caller, String attemptId) {
        repo.withAttempt(attemptId, attempt -> {
            if (attempt.reportedStatus() == ReportedStatus.FINISHED
                    || repo.store().read(tx -> tx.runs().unfinished(attemptId)).isPresent()) {
                return attempt;
            }
            String what = "look at the files of " + attemptId;
            if (attempt.isInPlace()) {
                // The checkpoints have listed the changed files. This drops those that the agent has changed back.
                background.execute(() -> Log.failures(what, () -> refresher.refresh(caller, attempt)));
            } else {
                Log.failures(what, () -> refresher.checkpointAndRefresh(caller, attempt));
            }
            return repo.store().write(tx -> {
                tx.attempt(attemptId)
                        .ended(ReportedStatus.FINISHED, 0, tx.now())
                        .save();
                return AttemptRefresher.updateStatus(tx, attemptId);
            });
        });
    }
}
