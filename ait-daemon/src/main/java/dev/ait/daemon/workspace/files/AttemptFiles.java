package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.git.checkout.CachedStatus;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.schema.result.Attempt;
import java.util.Optional;
import java.util.SortedMap;

/** An attempt's uncommitted work: the changes that git reports, without the files that ait copied in. */
public record AttemptFiles(WorkingTree files, GitStatus status, SortedMap<String, String> heldBack) {
    /** Reads the attempt's worktree. A staged file is never held back. */
    public static AttemptFiles of(Repo repo, Caller caller, Attempt attempt) {
        return of(
                repo,
                caller,
                attempt,
                Git.in(attempt.workspace(), caller).files().status());
    }

    /** As {@link #of(Repo, Caller, Attempt)}, from a status that has been read already. */
    public static AttemptFiles of(Repo repo, Caller caller, Attempt attempt, GitStatus status) {
        return ofCheckout(Git.in(attempt.workspace(), caller), withoutCopies(repo, attempt, status));
    }

    /** As {@link #of}, but holds staged files back too, as an agent may have staged everything. */
    public static AttemptFiles ofAgentWork(Repo repo, Caller caller, Attempt attempt) {
        WorkingTree files = Git.in(attempt.workspace(), caller).files();
        return ofAgentWork(repo, attempt, files, files.status());
    }

    /** As {@link #ofAgentWork(Repo, Caller, Attempt)}, with only the changes in this status. */
    public static AttemptFiles ofAgentWork(Repo repo, Attempt attempt, WorkingTree files, GitStatus all) {
        CopiedPaths copies = all.isClean() ? CopiedPaths.NONE : CopiedPaths.of(repo, attempt);
        GitStatus status = copies.removeFrom(all);
        SortedMap<String, String> held = HeldBackFiles.findEvenIfStaged(files, status);
        status.entries().stream()
                .filter(entry -> entry.isNew() && copies.contains(entry.path()))
                .forEach(entry -> held.put(entry.path(), "copied from your checkout"));
        return new AttemptFiles(files, status, held);
    }

    /** For display only, because the status may be out of date: see {@link CachedStatus}. */
    public static AttemptFiles ofCachedStatus(Repo repo, Caller caller, Attempt attempt) {
        Git git = Git.in(attempt.workspace(), caller);
        return ofCheckout(git, withoutCopies(repo, attempt, repo.cachedStatus().of(git)));
    }

    private static GitStatus withoutCopies(Repo repo, Attempt attempt, GitStatus all) {
        return all.isClean() ? all : CopiedPaths.of(repo, attempt).removeFrom(all);
    }

    /**
     * Returns the tree of the last checkpoint of a worktree that was deleted outside ait. Empty unless that checkpoint
     * builds on {@code head} and has uncommitted changes.
     */
    public static Optional<String> ofDeletedWorktree(Repo repo, Caller caller, Attempt attempt, String head) {
        Git git = repo.git(caller);
        return repo.store()
                .read(tx -> tx.checkpoints().latest(attempt.id()))
                .filter(last -> attempt.workspacePresent() && git.commits().contains(last.oid(), head))
                .map(CheckpointTable.Checkpoint::treeOid)
                .filter(tree -> !tree.equals(git.trees().of(head)));
    }

    /** For a checkout that is not an attempt's. */
    public static AttemptFiles ofCheckout(Git git) {
        return ofCheckout(git, git.files().status());
    }

    public static AttemptFiles ofCheckout(Git git, GitStatus status) {
        return new AttemptFiles(git.files(), status, HeldBackFiles.find(git.files(), status));
    }

    /** The files as a tree, without those held back. */
    public String snapshot() {
        return files.snapshot(status, heldBack.keySet());
    }

    public WorkingTreeState state() {
        String snapshot = snapshot();
        return new WorkingTreeState(
                status.isClean() || !status.unmerged().isEmpty() ? snapshot : files.indexTree(), snapshot);
    }

    /** Makes the index and the files match {@code wanted}. Their current content must have been pinned first. */
    public void moveTo(WorkingTreeState wanted) {
        files.moveTo(status, heldBack.keySet(), wanted);
    }
}
