package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites of an attempt's commits that either stand whole or are taken back. Uncommitted changes are set aside
 * meanwhile, so the worktree is exactly its HEAD, and come back at the end. Callers hold the attempt's lock.
 */
public final class RewriteTransaction {
    private final Repo repo;
    private final AttemptRefresher verifier;
    private final Checkpoints checkpoints;

    /** {@code aside} is the tree of the files as they were, if that is not the head's. A checkpoint pins it. */
    private record Rework(
            String head,
            String base,
            @Nullable String target,
            @Nullable String aside) {}

    public RewriteTransaction(Repo repo, AttemptRefresher verifier, Checkpoints checkpoints) {
        this.repo = repo;
        this.verifier = verifier;
        this.checkpoints = checkpoints;
    }

    /** Runs the work, and takes the attempt back to where it was if that throws. It must have been checkpointed. */
    void attempt(Caller caller, Attempt attempt, Runnable work) {
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt, true);
        String headTree = repo.git(caller).trees().of(attempt.headOid());
        String snapshot = files.snapshot();
        Rework rework = new Rework(
                attempt.headOid(),
                attempt.baseRefOid(),
                attempt.baseRefName(),
                snapshot.equals(headTree) ? null : snapshot);
        Operation operation =
                repo.store().write(tx -> tx.operations().start(OperationTable.Kind.REWORK, attempt.id(), rework));
        try {
            if (rework.aside() != null) {
                files.moveTo(WorkingTreeState.clean(headTree));
            }
            work.run();
        } catch (RuntimeException e) {
            Log.failures("take back a rewrite", () -> recover(caller, operation));
            throw e;
        }
        end(caller, operation, true);
    }

    /** Takes the rewrite back, unless it has landed. */
    public void recover(Caller caller, Operation operation) {
        Attempt attempt = repo.attempt(operation.attemptId());
        end(
                caller,
                operation,
                attempt.verifiedStatus() == VerifiedStatus.PROMOTED
                        && attempt.headOid().equals(attempt.resultPromotionOid()));
    }

    /** Makes the attempt's HEAD one new commit of a tree, as the caller would: with their identity, hooks and signing. */
    Attempt replaceHead(
            Caller caller, Attempt attempt, String tree, List<String> parents, String message, List<String> trailers) {
        Git git = Git.in(attempt.workspace(), caller);
        git.committing().returnTo(git.trees().hiddenCommit(tree, parents, "Draft"));
        Optional<String> complaint = git.committing().amend(message, trailers);
        if (complaint.isPresent()) {
            throw new AitException(ErrorCode.COMMIT_REFUSED, "git refused the commit: " + complaint.get());
        }
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(parents.get(0), attempt.baseRefName())
                        .save());
        return observe(caller, attempt.id());
    }

    private void end(Caller caller, Operation operation, boolean stands) {
        Rework rework = operation.detail(Rework.class);
        Attempt attempt = repo.attempt(operation.attemptId());
        Git git = Git.in(attempt.workspace(), caller);
        boolean returns = AttemptRefresher.isOnDisk(attempt)
                && !stands
                && !git.refs().resolve("HEAD").equals(Optional.of(rework.head()));
        if (returns) {
            // Whatever else is there by now, such as a hook's edits, is pinned and carried along.
            AttemptFiles found = AttemptFiles.of(repo, caller, observe(caller, attempt.id()), true);
            String tree = git.trees().of(rework.head());
            found.moveTo(new WorkingTreeState(
                    tree,
                    new TreeMerges(git)
                            .carry(git.trees().of("HEAD"), found.snapshot(), tree)
                            .tree()));
            git.committing().pointAt(rework.head());
        }
        if (!stands) {
            repo.store()
                    .update(tx -> tx.attempt(attempt.id())
                            .base(rework.base(), rework.target())
                            .save());
        }
        if (rework.aside() != null && AttemptRefresher.isOnDisk(attempt)) {
            AttemptFiles found = AttemptFiles.of(repo, caller, attempt, true);
            TreeMerges.Merge merge =
                    new TreeMerges(git).carry(git.trees().of(rework.head()), rework.aside(), found.snapshot());
            found.moveTo(new WorkingTreeState(git.trees().of("HEAD"), merge.tree()));
            if (!merge.isClean()) {
                caller.frontend()
                        .warn("uncommitted changes came back with conflict markers in: "
                                + Texts.some(merge.conflicts()));
            }
        }
        if (returns || (rework.aside() != null && AttemptRefresher.isOnDisk(attempt))) {
            observe(caller, attempt.id(), stands ? "bringing uncommitted changes back" : "taking the rewrite back");
        }
        repo.store()
                .update(
                        stands
                                ? tx -> tx.operations().done(operation)
                                : tx -> tx.operations().rolledBack(operation));
    }

    /** What a rewrite brings in is neither the agent's nor the person's. */
    Attempt observe(Caller caller, String attemptId) {
        return observe(caller, attemptId, "a rewrite of its commits");
    }

    private Attempt observe(Caller caller, String attemptId, String cause) {
        Attempt attempt = repo.attempt(attemptId);
        AttemptRefresher.Survey survey = verifier.survey(caller, attempt, true);
        checkpoints.takeAfter(cause, caller, attempt, survey.snapshot());
        return verifier.record(caller, attempt, survey);
    }
}
