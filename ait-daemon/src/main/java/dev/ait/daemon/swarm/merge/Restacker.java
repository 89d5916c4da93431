package dev.ait.daemon.swarm.merge;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.Rebaser;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.result.Attempt;
import java.util.List;

/**
 * Moves an attempt onto another base for a repair, and back if the repair fails. Each move is in the history, so
 * {@code ait undo} can restore the old commits.
 */
public final class Restacker {
    private final Repo repo;
    private final Rebaser rebaser;
    private final AttemptRefresher refresher;
    private final UndoRecorder recorder;

    /** An attempt's base and head, and the tree of the files in its worktree. */
    record Position(String base, String head, String tree) {
        /** A position with no commits of its own, where {@code tree} is uncommitted work on top of {@code commit}. */
        static Position uncommittedOn(String commit, String tree) {
            return new Position(commit, commit, tree);
        }

        static Position of(Attempt attempt, Git git) {
            return new Position(
                    attempt.baseRefOid(), attempt.headOid(), git.trees().of(attempt.headOid()));
        }
    }

    public Restacker(Repo repo, Rebaser rebaser, AttemptRefresher refresher, UndoRecorder recorder) {
        this.repo = repo;
        this.rebaser = rebaser;
        this.refresher = refresher;
        this.recorder = recorder;
    }

    void move(Caller caller, String attemptId, Position to) {
        try (HeldLocks lock = repo.lockAttempts(List.of(attemptId))) {
            Attempt attempt = rebaser.prepare(caller, repo.attempt(attemptId));
            recorder.record(
                    caller,
                    "rebase",
                    "rebase %s for the merge queue".formatted(attempt.name()),
                    List.of(attemptId),
                    () -> {
                        AttemptFiles.of(repo, caller, attempt).moveTo(WorkingTreeState.clean(to.tree()));
                        Git.in(attempt.workspace(), caller).commitWriter().resetSoft(to.head());
                        repo.store()
                                .update(tx -> tx.attempt(attemptId)
                                        .base(to.base(), attempt.baseRefName())
                                        .save());
                        refresher.refreshAfterRewrite(caller, attemptId);
                    });
        }
    }
}
