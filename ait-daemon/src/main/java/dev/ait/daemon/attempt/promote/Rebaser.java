package dev.ait.daemon.attempt.promote;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.LintedCommit;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.RebaseJournal.Rebase;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitHooks;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Brings an attempt up to date with a branch, by replaying its own commits or by merging. */
public final class Rebaser {
    private static final Pattern CONFLICT_MARKER = Pattern.compile("^(<{7}|>{7})|\\x00", Pattern.MULTILINE);

    private final Repo repo;
    private final RunLiveness runs;
    private final AttemptCommitter committer;
    private final RebaseJournal journal;
    private final CarriedCommits carriedCommits;
    private final Stacks stacks;
    private final AttemptWorktrees worktrees;
    private final UndoRecorder recorder;

    public Rebaser(
            Repo repo,
            RunLiveness runs,
            AttemptCommitter committer,
            AttemptRefresher refresher,
            Checkpoints checkpoints,
            AttemptWorktrees worktrees,
            UndoRecorder recorder) {
        this.recorder = recorder;
        this.repo = repo;
        this.runs = runs;
        this.committer = committer;
        this.journal = new RebaseJournal(repo, refresher, checkpoints, recorder);
        this.carriedCommits = new CarriedCommits(repo, refresher, committer);
        this.stacks = new Stacks(repo, this, committer, refresher, recorder);
        this.worktrees = worktrees;
    }

    public Stacks stacks() {
        return stacks;
    }

    CarriedCommits carriedCommits() {
        return carriedCommits;
    }

    /** {@code ait attempt rebase}. A conflict is left in the worktree, for {@link #continueRebase} or {@link #abort}. */
    public void rebase(Caller caller, String attemptId, @Nullable String onto, boolean merge) {
        stacks.around(caller, List.of(attemptId), () -> rebaseAlone(caller, attemptId, onto, merge));
    }

    private void rebaseAlone(Caller caller, String attemptId, @Nullable String onto, boolean merge) {
        repo.withAttempt(caller, attemptId, found -> {
            Attempt ready = prepare(caller, found);
            try (RecentReads reads = RecentReads.of(ready.workspace());
                    StagedCopy staged = new StagedCopy(repo, caller, ready)) {
                return rebasePrepared(caller, ready, onto, merge);
            }
        });
    }

    private Attempt rebasePrepared(Caller caller, Attempt ready, @Nullable String onto, boolean merge) {
        Git git = repo.gitAtCaller(caller);
        String tip = Optional.ofNullable(onto != null ? onto : ready.baseRefName())
                .flatMap(git.refs()::resolve)
                .orElse(null);
        Attempt attempt =
                committer.commitAndRecord(caller, carriedCommits.followTarget(caller, ready, tip), null, StageMode.ALL);
        TargetBranch target =
                onto != null && git.refs().branchTip(Refs.shortName(onto)).isEmpty()
                        ? null
                        : TargetBranch.of(git, attempt, onto, "--onto");
        String commit = target != null
                ? requireNonNull(target.tip())
                : git.refs()
                        .resolve(requireNonNull(onto))
                        .orElseThrow(
                                () -> new AitException(ErrorCode.NOT_FOUND, "'%s' names no commit".formatted(onto)));
        Rebase rebase = new Rebase(
                attempt.baseRefOid(),
                attempt.headOid(),
                commit,
                target != null ? target.branch() : attempt.baseRefName(),
                recorder.state(caller, attempt.id()));
        return bringUpToDate(caller, attempt, rebase, merge);
    }

    /** Continues after a conflict. A text file counts as resolved once it has no conflict markers. */
    public void continueRebase(Caller caller, String attemptId) {
        stacks.around(caller, List.of(attemptId), () -> continueAlone(caller, attemptId));
    }

    private void continueAlone(Caller caller, String attemptId) {
        repo.withAttempt(caller, attemptId, attempt -> {
            Git git = requireStoppedRebase(caller, attempt);
            git.files()
                    .add(git.files().status().entries().stream()
                            .filter(entry -> entry.isUnmerged()
                                    && !entry.isDeleted()
                                    && isResolved(git.files().file(entry.path())))
                            .map(GitStatus.Entry::path)
                            .toList());
            Optional<String> complaint = git.commitWriter()
                    .continueOperation(git.files().operationInProgress().orElseThrow());
            if (complaint.isPresent()) {
                throw RebaseErrors.stoppedAt(git, attempt, complaint.get(), true);
            }
            return journal.close(caller, attempt, Blame.Origin.HUMAN);
        });
    }

    public void abort(Caller caller, String attemptId) {
        repo.withAttempt(caller, attemptId, attempt -> {
            Git git = requireStoppedRebase(caller, attempt);
            RebaseJournal.abortAfterPinning(git, attempt);
            return journal.close(caller, attempt, Blame.Origin.UNKNOWN);
        });
    }

    /** Finishes or rolls back a rebase that a crash interrupted. */
    public void recover(Caller caller, Operation operation) {
        journal.close(caller, repo.attempt(operation.attemptId()), Blame.Origin.UNKNOWN);
    }

    /**
     * Prepares an attempt for a change to its commits, restoring a missing worktree, and returns its record. Throws if
     * the attempt is closed, or in the middle of a turn or a rebase.
     */
    public Attempt prepare(Caller caller, Attempt found) {
        repo.requireLock(found.id());
        committer.requireWorkable(found);
        requireWorktree(found);
        // The user may have finished a stopped rebase with plain git.
        Attempt attempt = journal.close(
                caller, worktrees.restore(caller, runs.requireBetweenTurns(caller, found)), Blame.Origin.HUMAN);
        attempt = followParent(caller, attempt);
        if (RebaseJournal.isRebasing(caller, attempt)) {
            throw RebaseErrors.withNextSteps(
                    new AitException(
                            ErrorCode.BUSY,
                            "a %s is in progress in %s"
                                    .formatted(
                                            Git.in(attempt.workspace(), caller)
                                                    .files()
                                                    .operationInProgress()
                                                    .orElseThrow(),
                                            attempt.name())),
                    attempt);
        }
        return attempt;
    }

    /** Throws if ait has removed the worktree. One that someone else deleted can be restored. */
    static void requireWorktree(Attempt found) {
        if (!found.workspacePresent()) {
            throw new AitException(
                    ErrorCode.WRONG_STATE,
                    found.verifiedStatus() == VerifiedStatus.PROMOTED
                            ? "%s has already been promoted to %s"
                                    .formatted(
                                            found.name(),
                                            Refs.shortName(requireNonNullElse(found.resultPromotionRef(), "")))
                            : found.name() + " changed nothing");
        }
    }

    /**
     * If the attempt started from another attempt that has since been promoted, its target becomes the branch that the
     * other one landed on.
     */
    Attempt followParent(Caller caller, Attempt attempt) {
        String target = requireNonNullElse(attempt.baseRefName(), "");
        if (target.startsWith(AttemptNames.BRANCH_PREFIX)
                && repo.git(caller).refs().branchTip(target).isEmpty()) {
            Stacks.parentOf(repo, attempt)
                    .flatMap(Stacks::successor)
                    .ifPresent(branch -> repo.store()
                            .update(tx -> tx.attempt(attempt.id())
                                    .base(attempt.baseRefOid(), branch)
                                    .save()));
        }
        return repo.attempt(attempt.id());
    }

    /** Rebases for a promotion. On a conflict it throws, and leaves the attempt as it was. */
    Attempt replay(Caller caller, Attempt attempt, TargetBranch target) {
        return bringUpToDate(
                caller,
                attempt,
                new Rebase(attempt.baseRefOid(), attempt.headOid(), target.baseFor(attempt), target.branch(), null),
                false);
    }

    private Attempt bringUpToDate(Caller caller, Attempt attempt, Rebase rebase, boolean merge) {
        Git git = Git.in(attempt.workspace(), caller);
        String onto = rebase.onto();
        String target = requireNonNullElse(rebase.target(), onto);
        boolean ontoContainsBase = git.commits().contains(onto, attempt.baseRefOid());
        if (merge) {
            RebaseErrors.requireSharedHistory(git, attempt);
        }
        if (merge && !ontoContainsBase) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "%s started from a commit that is not on %s".formatted(attempt.name(), target))
                    .hint("without --merge, only its own commits move there");
        }
        journal.start(caller, attempt, rebase);
        Optional<String> complaint = Optional.empty();
        boolean upToDate = ontoContainsBase && git.commits().contains(attempt.headOid(), onto);
        if (!upToDate) {
            Dependencies.makeWayFor(git, onto);
            // If the new base contains the old one, git also skips commits that have already landed there.
            complaint = merge
                    ? merge(git, onto, "Merge %s into %s".formatted(target, attempt.name()))
                    : git.commitWriter().rebase(onto, ontoContainsBase ? onto : attempt.baseRefOid());
        }
        AitException refusal = null;
        if (complaint.isPresent()) {
            List<String> files = git.files().status().unmerged();
            refusal = rebase.before() == null && !files.isEmpty()
                    ? RebaseErrors.conflict(attempt, target, files)
                    : RebaseErrors.stoppedAt(git, attempt, complaint.get(), rebase.before() != null);
        } else if (!upToDate
                && !merge
                && ontoContainsBase
                && git.commits()
                        .lostInRebase(
                                onto,
                                attempt.headOid(),
                                git.refs().resolve("HEAD").orElseThrow())) {
            git.commitWriter().resetKeep(attempt.headOid());
            refusal = RebaseErrors.dropsMergedChanges(attempt);
        }
        Attempt after = journal.closeAtOnce(caller, attempt);
        if (refusal != null) {
            throw refusal;
        }
        return after;
    }

    /** A merge that has stopped with no conflict may have been refused for its message. */
    private static Optional<String> merge(Git git, String commit, String message) {
        Optional<String> complaint = git.commitWriter().merge(commit, message);
        if (complaint.isEmpty()
                || git.files().operationInProgress().isEmpty()
                || !git.files().status().unmerged().isEmpty()
                || !new GitHooks(git).mayHave("commit-msg")) {
            return complaint;
        }
        git.commitWriter().abort("merge");
        return git.commitWriter().merge(commit, LintedCommit.conventional(message));
    }

    private static Git requireStoppedRebase(Caller caller, Attempt attempt) {
        if (!RebaseJournal.isRebasing(caller, attempt)) {
            throw new AitException(ErrorCode.WRONG_STATE, "no rebase is in progress in " + attempt.name())
                    .hint("start one with: ait attempt rebase " + attempt.name());
        }
        return Git.in(attempt.workspace(), caller);
    }

    private static boolean isResolved(Path file) {
        return Files.isRegularFile(file, NOFOLLOW_LINKS)
                && Disk.read(file)
                        .filter(text -> !CONFLICT_MARKER.matcher(text).find())
                        .isPresent();
    }
}
