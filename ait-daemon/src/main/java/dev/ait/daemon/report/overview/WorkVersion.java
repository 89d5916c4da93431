package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A line of work as it is now: a commit, and the tree that it would have with all that is uncommitted. */
final class WorkVersion {
    final String head;

    /** The head itself if nothing is uncommitted. */
    final String tree;

    final int uncommitted;
    final @Nullable String operation;
    private @Nullable String commit;

    private WorkVersion(String head, String tree, int uncommitted, @Nullable String operation) {
        this.head = head;
        this.tree = tree;
        this.uncommitted = uncommitted;
        this.operation = operation;
    }

    static WorkVersion of(String commit) {
        return new WorkVersion(commit, commit, 0, null);
    }

    static WorkVersion of(GitStatus status, String tree) {
        String head = requireNonNull(status.head());
        return new WorkVersion(head, tree, status.paths().size(), null);
    }

    /** Half-way through a rebase or a merge the files are nobody's version, so the branch stands for the work. */
    static WorkVersion stopped(String operation, String branchTip) {
        return new WorkVersion(branchTip, branchTip, 0, operation);
    }

    /** All that a comparison's result depends on. */
    List<String> key() {
        return List.of(head, tree);
    }

    /** git merges only commits. This one is made when first needed, and no ref keeps it. */
    synchronized String asCommit(Git git) {
        if (commit == null) {
            commit = uncommitted == 0 ? head : git.trees().hiddenCommit(tree, List.of(head), "Uncommitted work");
        }
        return commit;
    }
}
