package dev.ait.daemon.swarm.work;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.promote.CarriedCommits;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Optional;

/** Refreshes an attempt before it is reviewed or queued for merging, and checks that it is in a state to be. */
public final class ReadinessCheck {
    private final Repo repo;
    private final RunLiveness liveness;
    private final AttemptRefresher refresher;
    private final AttemptCommitter committer;
    private final CarriedCommits carriedCommits;
    private final ProjectHooks hooks;

    /** How a subtask came to be considered for the merge queue. */
    public enum Choice {
        AUTOMATIC,
        NAMED
    }

    public ReadinessCheck(
            Repo repo,
            RunLiveness liveness,
            AttemptRefresher refresher,
            AttemptCommitter committer,
            ProjectHooks hooks) {
        this.repo = repo;
        this.liveness = liveness;
        this.refresher = refresher;
        this.committer = committer;
        this.carriedCommits = new CarriedCommits(repo, refresher, committer);
        this.hooks = hooks;
    }

    /** Asks up front for approval of every project hook that a swarm may run, since there is no user to ask later. */
    public void approveHooks(Caller caller) {
        hooks.approve(
                caller,
                List.of(
                        ConfigKeys.POST_CREATE,
                        ConfigKeys.POST_START,
                        ConfigKeys.PRE_COMMIT,
                        ConfigKeys.PRE_MERGE,
                        ConfigKeys.POST_MERGE,
                        ConfigKeys.PRE_REMOVE));
    }

    /** Commits any uncommitted work, as a promotion does. Throws if the attempt is running or no longer open. */
    public Attempt commit(Caller caller, String attemptId) {
        return repo.withAttempt(
                attemptId,
                found -> committer.commitAndRecord(
                        caller,
                        carriedCommits.commitForJudging(caller, requireOpen(caller, found)),
                        null,
                        StageMode.ALL));
    }

    /**
     * Returns why the subtask cannot join the merge queue, or empty if it can. A subtask that the user named
     * explicitly may join even if it failed or was stopped.
     */
    public Optional<String> prepare(Caller caller, SubtaskTable.Row task, Choice choice, boolean dryRun) {
        String id = task.attemptId();
        if (!task.state().hasEnded()) {
            return Optional.of("it has not finished");
        }
        if (id == null || (!task.state().hasResult() && choice != Choice.NAMED)) {
            return Optional.of(requireNonNullElse(task.reason(), task.state().text()));
        }
        try {
            if (dryRun) {
                repo.withAttempt(id, found -> {
                    Attempt attempt = refresher.refresh(caller, requireOpen(caller, found));
                    return CarriedChanges.of(repo, caller, attempt)
                            .flatMap(carried -> carriedCommits.predict(
                                    Git.in(attempt.workspace(), caller),
                                    attempt,
                                    AttemptFiles.of(repo, caller, attempt).snapshot(),
                                    targetTip(caller, attempt).orElse(attempt.baseRefOid()),
                                    false,
                                    StageMode.ALL));
                });
            } else {
                repo.withAttempt(
                        id,
                        found -> committer.commitAndRecord(
                                caller,
                                carriedCommits.leaveOut(
                                        caller,
                                        requireOpen(caller, found),
                                        targetTip(caller, found).orElse(null)),
                                null,
                                StageMode.ALL));
            }
            return Optional.empty();
        } catch (AitException e) {
            return Optional.of(e.getMessage());
        }
    }

    private Optional<String> targetTip(Caller caller, Attempt attempt) {
        return Optional.ofNullable(attempt.baseRefName())
                .flatMap(repo.git(caller).refs()::branchTip);
    }

    private Attempt requireOpen(Caller caller, Attempt attempt) {
        if (attempt.verifiedStatus().isDecided() || !AttemptRefresher.isOnDisk(attempt)) {
            throw new AitException(
                    ErrorCode.WRONG_STATE,
                    attempt.name()
                            + (attempt.verifiedStatus().isDecided()
                                    ? " has been " + attempt.verifiedStatus().text()
                                    : " has no worktree"));
        }
        return liveness.requireIdle(caller, attempt);
    }
}
