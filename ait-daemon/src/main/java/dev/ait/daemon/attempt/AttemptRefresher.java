package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.checkpoint.Checkpoints.Snapshot;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.OwnBranch;
import dev.ait.daemon.workspace.files.WorktreeRepair;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Brings an attempt's record in line with its worktree and commits. */
public final class AttemptRefresher {
    private final Repo repo;
    private final Checkpoints checkpoints;
    private final InPlaceAttempts inPlace;

    /**
     * The state of a worktree at one moment. {@code heldBack} maps each held-back path to the reason; the snapshot
     * leaves those paths out.
     */
    public record Survey(GitStatus status, SortedMap<String, String> heldBack, Snapshot snapshot) {
        /** Whether there are uncommitted changes other than held-back files. */
        public boolean hasPending() {
            return !heldBack.keySet().containsAll(status.paths());
        }
    }

    public AttemptRefresher(Repo repo, Checkpoints checkpoints) {
        this.repo = repo;
        this.checkpoints = checkpoints;
        this.inPlace = new InPlaceAttempts(repo, checkpoints);
    }

    InPlaceAttempts inPlace() {
        return inPlace;
    }

    public static boolean isOnDisk(Attempt attempt) {
        return attempt.workspacePresent() && Files.isDirectory(attempt.workspace());
    }

    public Survey survey(Caller caller, Attempt attempt) {
        return surveyOf(attempt, AttemptFiles.of(repo, caller, attempt));
    }

    /** See {@link AttemptFiles#ofAgentWork}. */
    public Survey surveyAgentWork(Caller caller, Attempt attempt) {
        return surveyOf(attempt, AttemptFiles.ofAgentWork(repo, caller, attempt));
    }

    /** For a worktree that someone has deleted: what it would have if it were restored. */
    public Survey surveyOfDeleted(Caller caller, Attempt attempt) {
        Git git = repo.git(caller);
        Optional<String> tip = git.refs().branchTip(attempt.branch());
        String head = repo.withWorktrees(() -> git.worktrees().headOf(attempt.workspace()))
                .filter(last -> tip.isEmpty() || git.commits().contains(last, tip.get()))
                .or(() -> tip)
                .orElse(attempt.headOid());
        String tree = AttemptFiles.ofDeletedWorktree(repo, caller, attempt, head)
                .orElseGet(() -> git.trees().of(head));
        List<GitStatus.Entry> pending = git.trees().changes(head, tree).stream()
                .map(change -> change.isAddition()
                        ? new GitStatus.Entry(change.path(), '?', '?', false, null)
                        : new GitStatus.Entry(change.path(), '.', 'M', false, change.oldOid()))
                .toList();
        return new Survey(new GitStatus(head, attempt.branch(), pending), new TreeMap<>(), new Snapshot(tree, head));
    }

    public static Survey surveyOf(Attempt attempt, AttemptFiles files) {
        GitStatus status = files.status();
        if (status.head() == null) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the worktree of %s is on a branch with no commits".formatted(attempt.name()))
                    .hint("commit there, or return with 'git switch %s'".formatted(attempt.branch()));
        }
        return new Survey(status, files.heldBack(), new Snapshot(files.snapshot(), status.head()));
    }

    /** Creates a checkpoint that credits the changes to whoever is working in the attempt now. */
    public void checkpoint(Caller caller, Attempt attempt, Survey survey) {
        checkpoints.record(caller, attempt, survey.snapshot());
    }

    /** Creates a checkpoint of what the hooks of a commit changed. Lines that they replace keep their authors. */
    void checkpointAfterHooks(Caller caller, Attempt attempt, Survey survey) {
        checkpoints.recordAfter(Checkpoints.COMMIT_HOOKS, caller, attempt, survey.snapshot());
    }

    /** Creates a checkpoint, and records the attempt's commits, files and status. */
    public Attempt checkpointAndRefresh(Caller caller, Attempt attempt) {
        return refresh(caller, attempt, true);
    }

    /** As {@link #checkpointAndRefresh}, without the checkpoint. For commands that only read. */
    public Attempt refresh(Caller caller, Attempt attempt) {
        return refresh(caller, attempt, false);
    }

    /** Refreshes the record after ait itself has changed the files. The checkpoint credits their lines to nobody. */
    public Attempt refreshAfter(String cause, Caller caller, String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        Survey survey = survey(caller, attempt);
        checkpoints.recordAfter(cause, caller, attempt, survey.snapshot());
        return record(caller, attempt, survey);
    }

    public Attempt refreshAfterRewrite(Caller caller, String attemptId) {
        return refreshAfter("a rewrite of its commits", caller, attemptId);
    }

    /** Records the commits and files that a survey found, and the status that follows. */
    public Attempt record(Caller caller, Attempt attempt, Survey survey) {
        repo.requireLock(attempt.id());
        Git git = repo.git(caller);
        String head = survey.snapshot().head();
        new OwnBranch(repo, caller, attempt).follow(survey.status().branch());
        Optional<String> target = Optional.ofNullable(attempt.baseRefName()).flatMap(git.refs()::branchTip);
        List<CommitGraph.Commit> range = git.commits().between(attempt.baseRefOid(), head);
        List<CommitGraph.Commit> own = ownCommits(git, attempt, survey.status(), range);
        String base = AttemptBase.of(git, attempt, head, range, own);
        String files = survey.snapshot().tree();
        List<String> changed = git.trees()
                .changedPaths(
                        CarriedChanges.at(repo, caller, attempt, base)
                                .map(CarriedChanges::start)
                                .orElse(base),
                        files);
        boolean landed = !own.isEmpty()
                && (!survey.hasPending() || CarriedChanges.areAllThatDiffers(repo, caller, attempt, head, files))
                && attempt.reportedStatus() != ReportedStatus.RUNNING
                && target.filter(tip -> git.commits().contains(tip, head)).isPresent();
        Redactor redactor = repo.redactor(caller);
        return repo.store().write(tx -> {
            tx.commits()
                    .replace(
                            attempt.id(),
                            own.stream()
                                    .map(commit -> toRecord(attempt, commit, redactor))
                                    .toList());
            tx.evidence().replaceFiles(attempt.id(), FileKind.CHANGED, changed);
            tx.evidence()
                    .replaceFiles(
                            attempt.id(), FileKind.HELD_BACK, survey.heldBack().keySet());
            AttemptUpdate update =
                    tx.attempt(attempt.id()).base(base, attempt.baseRefName()).head(head);
            if (landed && !attempt.verifiedStatus().isDecided()) {
                update.promoted(Refs.HEADS + attempt.baseRefName(), head);
            }
            update.save();
            return updateStatus(tx, attempt.id());
        });
    }

    /** Sets the verified status from how the attempt ended, unless someone has promoted or discarded it. */
    public static Attempt updateStatus(Transaction tx, String attemptId) {
        Attempt attempt = tx.attempts().get(attemptId);
        AttemptTable.Verdict verdict = tx.attempts().verdict(attemptId);
        boolean failed = verdict.interrupted()
                || verdict.problem() != null
                || requireNonNullElse(attempt.resultExitCode(), 0) != 0;
        VerifiedStatus status = switch (attempt.reportedStatus()) {
            case CREATED, RUNNING -> VerifiedStatus.PENDING;
            case CRASHED -> VerifiedStatus.FAILED;
            case FINISHED -> failed ? VerifiedStatus.FAILED : VerifiedStatus.SUCCEEDED;
        };
        if (attempt.verifiedStatus().isDecided() || attempt.verifiedStatus() == status) {
            return attempt;
        }
        tx.attempt(attemptId).verified(status).save();
        return tx.attempts().get(attemptId);
    }

    private Attempt refresh(Caller caller, Attempt attempt, boolean withCheckpoint) {
        if (attempt.isInPlace()) {
            return inPlace.refresh(caller, attempt, withCheckpoint);
        }
        if (attempt.workspacePresent()) {
            WorktreeRepair.revealWork(repo, caller, attempt);
        }
        if (attempt.workspacePresent() && !isOnDisk(attempt)) {
            return record(caller, attempt, surveyOfDeleted(caller, attempt));
        }
        // During a rebase or a merge the files are an intermediate state, which must not be recorded.
        if (!isOnDisk(attempt)
                || Git.in(attempt.workspace(), caller)
                        .files()
                        .operationInProgress()
                        .isPresent()) {
            return repo.store().write(tx -> updateStatus(tx, attempt.id()));
        }

        Survey survey = survey(caller, attempt);
        if (withCheckpoint) {
            checkpoint(caller, attempt, survey);
        }
        return record(caller, attempt, survey);
    }

    /** The attempt's own commits in the range, without those that were merged or pulled in from elsewhere. */
    private List<CommitGraph.Commit> ownCommits(
            Git git, Attempt attempt, GitStatus status, List<CommitGraph.Commit> range) {
        Map<String, String> owners = repo.store()
                .read(tx -> tx.commits()
                        .owners(range.stream().map(CommitGraph.Commit::oid).toList()));
        Predicate<CommitGraph.Commit> marked = commit -> attempt.id().equals(owners.get(commit.oid()))
                || commit.attemptIds().contains(attempt.id());
        if (range.stream().allMatch(marked)) {
            return range;
        }
        List<String> branches = Stream.of(attempt.branch(), status.branch())
                .filter(Objects::nonNull)
                .toList();
        Set<String> onlyHere =
                new HashSet<>(git.commits().onlyOn(branches, attempt.baseRefOid(), requireNonNull(status.head())));
        // The agent may also have put its commits on a branch of its own.
        if (onlyHere.size() < range.size() && isOnDisk(attempt)) {
            onlyHere.addAll(Git.in(attempt.workspace(), git.caller()).commits().madeInThisWorktree());
        }
        return range.stream()
                .filter(marked.or(commit -> onlyHere.contains(commit.oid()) && !owners.containsKey(commit.oid())))
                .toList();
    }

    private static AttemptCommit toRecord(Attempt attempt, CommitGraph.Commit commit, Redactor redactor) {
        return new AttemptCommit(
                attempt.id(),
                commit.oid(),
                commit.parent(),
                redactor.redact(commit.subject()),
                commit.changes().stream()
                        .mapToLong(AttemptDiff.FileChange::insertions)
                        .sum(),
                commit.changes().stream()
                        .mapToLong(AttemptDiff.FileChange::deletions)
                        .sum(),
                commit.changes().stream().map(AttemptDiff.FileChange::path).toList());
    }
}
