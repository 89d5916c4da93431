package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Squashes an attempt's commits into one, or uncommits the last one. Commits that have landed are not changed. */
public final class Squasher {
    private final Repo repo;
    private final Rebaser rebaser;
    private final AttemptRefresher refresher;
    private final AttemptCommitter committer;
    private final CommitShaper shaper;
    private final UndoRecorder recorder;

    public Squasher(
            Repo repo,
            Rebaser rebaser,
            AttemptRefresher refresher,
            AttemptCommitter committer,
            CommitShaper shaper,
            UndoRecorder recorder) {
        this.repo = repo;
        this.rebaser = rebaser;
        this.refresher = refresher;
        this.committer = committer;
        this.shaper = shaper;
        this.recorder = recorder;
    }

    /** {@code ait attempt squash}. Uncommitted changes are included. */
    public void squash(Caller caller, String attemptId, @Nullable String message) {
        rebaser.stacks().around(caller, List.of(attemptId), () -> squashAlone(caller, attemptId, message));
    }

    private void squashAlone(Caller caller, String attemptId, @Nullable String message) {
        repo.withAttempt(caller, attemptId, found -> {
            Attempt ready = rebaser.prepare(caller, found);
            recorder.record(caller, "squash", "squash " + found.name(), List.of(attemptId), () -> {
                Attempt attempt = committer.commitAndRecord(caller, ready, message, StageMode.ALL);
                String fork = requireOwnCommits(caller, attempt);
                shaper.requireNoOthersCommits(
                        repo.git(caller),
                        attempt,
                        fork,
                        "to land them as they are: ait attempt promote %s --strategy merge".formatted(attempt.name()));
                try (RewriteTransaction rewrite = RewriteTransaction.begin(repo, refresher, caller, attempt)) {
                    shaper.squash(
                            caller,
                            attempt,
                            fork,
                            repo.git(caller).trees().of(attempt.headOid()),
                            CommitShaper.Wording.ofUser(message));
                    rewrite.commit();
                }
            });
            return true;
        });
    }

    /** {@code ait attempt uncommit}. The last commit's changes stay in the worktree, staged. */
    public void uncommit(Caller caller, String attemptId) {
        repo.withAttempt(caller, attemptId, found -> {
            Attempt attempt = committer.checkpointAndRecord(caller, rebaser.prepare(caller, found));
            requireOwnCommits(caller, attempt);
            Git git = Git.in(attempt.workspace(), caller);
            if (git.refs().resolve("HEAD^2").isPresent()) {
                throw new AitException(
                                ErrorCode.WRONG_STATE, "the last commit of %s is a merge".formatted(attempt.name()))
                        .hint("if ait made it, 'ait undo' takes it back");
            }
            recorder.record(
                    caller, "uncommit", "uncommit the last commit of " + attempt.name(), List.of(attemptId), () -> {
                        git.commitWriter().resetSoft(git.refs().resolve("HEAD^").orElseThrow());
                        refresher.refreshAfterRewrite(caller, attemptId);
                    });
            return true;
        });
    }

    /** Returns the commit that the attempt's unlanded commits are based on. Throws if it has none. */
    private String requireOwnCommits(Caller caller, Attempt attempt) {
        Git git = repo.git(caller);
        String fork = Optional.ofNullable(attempt.baseRefName())
                .flatMap(git.refs()::branchTip)
                .flatMap(tip -> git.commits().mergeBase(attempt.headOid(), tip))
                .filter(base -> git.commits().contains(base, attempt.baseRefOid()))
                .orElse(attempt.baseRefOid());
        if (fork.equals(attempt.headOid()) || !git.commits().contains(attempt.headOid(), fork)) {
            throw new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has no commits of its own");
        }
        return fork;
    }
}
