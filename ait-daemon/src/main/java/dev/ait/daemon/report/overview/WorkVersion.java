package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The current state of a branch or worktree: its head commit, and a tree that includes any uncommitted changes. */
final class WorkVersion {
    final String head;

    /** The snapshot of the files. It may be the head commit itself if nothing is uncommitted. */
    final String tree;

    /** As {@link #tree}, but with any carried changes, as a check in the worktree finds it. */
    final String onDisk;

    final int uncommitted;
    final @Nullable String operation;
    private @Nullable String commit;
    private @Nullable String treeId;

    private WorkVersion(String head, String tree, String onDisk, int uncommitted, @Nullable String operation) {
        this.head = head;
        this.tree = tree;
        this.onDisk = onDisk;
        this.uncommitted = uncommitted;
        this.operation = operation;
    }

    static WorkVersion of(String commit) {
        return new WorkVersion(commit, commit, commit, 0, null);
    }

    static WorkVersion of(BatchQueries.Branch branch) {
        return of(branch.tip(), branch.tree(), branch.tree(), 0);
    }

    static WorkVersion of(GitStatus status, String tree) {
        return of(requireNonNull(status.head()), tree, tree, status.paths().size());
    }

    static WorkVersion of(String head, String tree, String onDisk, int uncommitted) {
        return new WorkVersion(head, tree, onDisk, uncommitted, null);
    }

    /** During a rebase or a merge the files are in an intermediate state, so the branch tip is used instead. */
    static WorkVersion midOperation(String operation, String branchTip) {
        return new WorkVersion(branchTip, branchTip, branchTip, 0, operation);
    }

    /** The cache key: everything that a comparison's result depends on. */
    List<String> key() {
        return List.of(head, tree);
    }

    /**
     * Returns the version as a commit, since git merges only commits. The commit is created on first use, and no ref
     * points to it.
     */
    synchronized String asCommit(Git git) {
        if (commit == null) {
            commit = uncommitted == 0 ? head : git.trees().hiddenCommit(tree, List.of(head), "Uncommitted work");
        }
        return commit;
    }

    /** As {@link #tree}, but never a commit. */
    synchronized String treeId(Git git) {
        if (treeId == null) {
            treeId = tree.equals(head) ? git.trees().of(head) : tree;
        }
        return treeId;
    }
}
