package dev.ait.daemon.agent.unwrapped;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import java.util.List;
import java.util.Set;

/**
 * Marks an unwrapped agent's attempt as running from each prompt to the end of that turn, as there is no process to
 * watch.
 */
final class PromptRunTracker {
    private final Repo repo;
    private final AttemptRefresher refresher;
    private final Checkpoints checkpoints;

    PromptRunTracker(Repo repo, AttemptRefresher refresher, Checkpoints checkpoints) {
        this.repo = repo;
        this.refresher = refresher;
        this.checkpoints = checkpoints;
    }

    void begin(Caller caller, Attempt found) {
        if (found.reportedStatus() == ReportedStatus.RUNNING
                || found.verifiedStatus().isDecided()) {
            return;
        }
        repo.withAttempt(found.id(), attempt -> {
            // Edits since the last turn must not be credited to the agent.
            if (attempt.reportedStatus() == ReportedStatus.FINISHED) {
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
            Log.failures("look at the files of " + attemptId, () -> {
                if (attempt.isInPlace()) {
                    checkpointInPlace(caller, attempt);
                } else {
                    refresher.checkpointAndRefresh(caller, attempt);
                }
            });
            return repo.store().write(tx -> {
                tx.attempt(attemptId)
                        .ended(ReportedStatus.FINISHED, 0, tx.now())
                        .save();
                return AttemptRefresher.updateStatus(tx, attemptId);
            });
        });
    }

    /**
     * The user edits the same checkout, so only files that a tool wrote count, and their lines are credited to nobody.
     */
    private void checkpointInPlace(Caller caller, Attempt attempt) {
        Set<String> touched = repo.store().read(tx -> tx.evidence().files(attempt.id(), FileKind.TOUCHED));
        if (touched.isEmpty()) {
            return;
        }
        Git git = Git.in(attempt.workspace(), caller);
        AttemptFiles files = AttemptFiles.ofCheckout(git);
        String tree = git.trees().withPathsFrom(attempt.baseRefOid(), files.snapshot(), touched);
        checkpoints.record(
                caller, attempt, new Checkpoints.Snapshot(tree, attempt.baseRefOid()), Blame.Origin.UNKNOWN, null);
        List<String> changed = git.trees().changedPaths(attempt.baseRefOid(), tree);
        repo.store().update(tx -> tx.evidence().replaceFiles(attempt.id(), FileKind.CHANGED, changed));
    }
}
