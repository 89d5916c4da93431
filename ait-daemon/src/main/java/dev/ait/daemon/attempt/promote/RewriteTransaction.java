package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rewrite of one attempt's commits, which is either committed or rolled back as a whole. Uncommitted changes are set
 * aside so that the worktree matches its HEAD, and are restored at the end. The journal holds the original state, so
 * the same code rolls back after a failure and after a crash.
 */
public final class RewriteTransaction implements AutoCloseable {
    private final Repo repo;
    private final AttemptRefresher refresher;
    private final Caller caller;
    private Operation operation;
    private boolean ended;
    private boolean recovering;

    /** The tree of the files at the beginning, or null if they matched the head. */
    private @Nullable String uncommitted;

    /**
     * The attempt before the rewrite. {@code aside} is the tree of its files, or null unless changes have been set aside. A
     * checkpoint pins that tree. {@code rewritten} is the head that the rewrite made, once it has got that far. {@code onlyCarried} says that what is set aside is just a copy of the user's own changes.
     */
    private record Before(
            String head,
            String base,
            @Nullable String target,
            @Nullable String aside,
            @Nullable String rewritten,
            boolean onlyCarried) {}

    private RewriteTransaction(Repo repo, AttemptRefresher refresher, Caller caller, Operation operation) {
        this.repo = repo;
        this.refresher = refresher;
        this.caller = caller;
        this.operation = operation;
    }

    /** The attempt must have been checkpointed. */
    static RewriteTransaction begin(Repo repo, AttemptRefresher refresher, Caller caller, Attempt attempt) {
        RewriteTransaction rewrite = beginInPlace(repo, refresher, caller, attempt);
        try {
            rewrite.setChangesAside();
            return rewrite;
        } catch (RuntimeException e) {
            rewrite.close();
            throw e;
        }
    }

    /** As {@link #begin}, but uncommitted changes stay in the worktree until {@link #setChangesAside}. */
    static RewriteTransaction beginInPlace(Repo repo, AttemptRefresher refresher, Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
        HeldBackFiles.requireTrackedReadable(files.files(), files.status());
        String snapshot = files.snapshot();
        boolean clean = snapshot.equals(repo.git(caller).trees().of(attempt.headOid()));
        Before before = new Before(
                attempt.headOid(),
                attempt.baseRefOid(),
                attempt.baseRefName(),
                null,
                null,
                CarriedChanges.areAllThatDiffers(repo, caller, attempt, attempt.headOid(), snapshot));
        RewriteTransaction rewrite = new RewriteTransaction(
                repo,
                refresher,
                caller,
                repo.store().write(tx -> tx.operations().start(OperationTable.Kind.REWORK, attempt.id(), before)));
        rewrite.uncommitted = clean ? null : snapshot;
        return rewrite;
    }

    /** Makes the worktree match its HEAD. Call it before anything changes the commits or runs on the files. */
    void setChangesAside() {
        Before before = before();
        if (uncommitted == null || before.aside() != null) {
            return;
        }
        Attempt attempt = attempt();
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
        // Only the files as they were at the beginning are pinned.
        if (!files.snapshot().equals(uncommitted)) {
            throw new AitException(ErrorCode.BUSY, "the files of %s have just changed".formatted(attempt.name()))
                    .hint("try again");
        }
        note(uncommitted, before.rewritten());
        files.moveTo(WorkingTreeState.clean(repo.git(caller).trees().of(before.head())));
    }

    /** Rolls back a rewrite that a crash interrupted, or keeps it if its commits have landed. */
    public static void recover(Repo repo, AttemptRefresher refresher, Caller caller, Operation operation) {
        RewriteTransaction rewrite = new RewriteTransaction(repo, refresher, caller, operation);
        rewrite.recovering = true;
        rewrite.rollBackUnlessLanded();
    }

    /** Notes the head that ait has made. A rollback starts only from there, so a later commit is never taken for ait's. Null says that a further rewrite is under way. */
    void rewroteTo(@Nullable String head) {
        note(before().aside(), head);
    }

    /** Whether the worktree had uncommitted changes that are more than a copy of the user's own. */
    boolean hasUncommittedWork() {
        return uncommitted != null && !before().onlyCarried();
    }

    private void note(@Nullable String aside, @Nullable String rewritten) {
        Before old = before();
        Before now = new Before(old.head(), old.base(), old.target(), aside, rewritten, old.onlyCarried());
        Operation open = operation;
        operation = repo.store().write(tx -> tx.operations().update(open, now));
    }

    /** Keeps the new commits. If this fails, the journal entry stays open and the next daemon recovers it. */
    void commit() {
        ended = true;
        if (restoreChanges()) {
            refresher.refreshAfter("bringing uncommitted changes back", caller, operation.attemptId());
        }
        repo.store().update(tx -> tx.operations().done(operation));
    }

    /** Rolls back, unless it was committed. */
    @Override
    public void close() {
        if (!ended) {
            ended = true;
            Log.failures("roll back a rewrite", this::rollBackUnlessLanded);
        }
    }

    private void rollBackUnlessLanded() {
        Attempt attempt = attempt();
        if (attempt.verifiedStatus() == VerifiedStatus.PROMOTED
                && attempt.headOid().equals(attempt.resultPromotionOid())) {
            commit();
            return;
        }
        if (hasOthersCommit(attempt)) {
            caller.user().warn("a commit was made in %s meanwhile, so it stays as it is now".formatted(attempt.name()));
            refresher.checkpointAndRefresh(caller, attempt);
            commit();
            return;
        }
        boolean moved = restoreHead();
        Before before = before();
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(before.base(), before.target())
                        .save());
        if (restoreChanges() || moved) {
            refresher.refreshAfter("taking the rewrite back", caller, attempt.id());
        }
        repo.store().update(tx -> tx.operations().rolledBack(operation));
    }

    private boolean hasOthersCommit(Attempt attempt) {
        if (!AttemptRefresher.isOnDisk(attempt)) {
            return false;
        }
        Before before = before();
        Git git = Git.in(attempt.workspace(), caller);
        String head = git.refs().resolve("HEAD").orElse(before.head());
        if (head.equals(before.head()) || before.rewritten() != null) {
            return !head.equals(before.head()) && !head.equals(before.rewritten());
        }
        // The rewrite was cut short. ait's own commits name the attempt, or are replays of its commits.
        CommitGraph.Commit last = git.commits().describe(List.of(head)).get(0);
        if (recovering && addsContent(git, attempt, last)) {
            return true;
        }
        return git.commits().madeInThisWorktree().contains(head)
                && !last.attemptIds().contains(attempt.id())
                && git.commits().between(before.base(), before.head()).stream()
                        .noneMatch(own -> own.subject().equals(last.subject()));
    }

    /** Whether the commit has other files than a rewrite gives. Since the crash, someone may have amended ait's commit. */
    private boolean addsContent(Git git, Attempt attempt, CommitGraph.Commit commit) {
        String tree = git.trees().of(commit.oid());
        return Stream.of(attempt.baseRefOid(), commit.parent())
                .filter(onto -> !onto.isEmpty())
                .noneMatch(onto -> new TreeMerges(git)
                        .ofCommits(onto, before().head())
                        .tree()
                        .equals(tree));
    }

    /**
     * Moves HEAD back, and returns whether it had moved. Uncommitted changes made since, such as a hook's edits, are
     * pinned and kept.
     */
    private boolean restoreHead() {
        Attempt attempt = attempt();
        String head = before().head();
        Git git = Git.in(attempt.workspace(), caller);
        if (!AttemptRefresher.isOnDisk(attempt) || git.refs().resolve("HEAD").equals(Optional.of(head))) {
            return false;
        }
        AttemptFiles found = AttemptFiles.of(repo, caller, refresher.refreshAfterRewrite(caller, attempt.id()));
        String tree = git.trees().of(head);
        found.moveTo(new WorkingTreeState(
                tree,
                new TreeMerges(git)
                        .applyChange(git.trees().of("HEAD"), found.snapshot(), tree)
                        .tree()));
        git.commitWriter().resetSoft(head);
        return true;
    }

    /** Merges the changes that were set aside back into the worktree. Returns whether there were any. */
    private boolean restoreChanges() {
        Before before = before();
        Attempt attempt = attempt();
        if (before.aside() == null || !AttemptRefresher.isOnDisk(attempt)) {
            return false;
        }
        Git git = Git.in(attempt.workspace(), caller);
        AttemptFiles found = AttemptFiles.of(repo, caller, attempt);
        TreeMerges merges = new TreeMerges(git);
        String headTree = git.trees().of(before.head());
        // A carried change that conflicts with the new commits has been overtaken by the user's own.
        TreeMerges.Merge merge = before.onlyCarried()
                ? new TreeMerges.Merge(merges.applyWherePossible(headTree, before.aside(), found.snapshot()), List.of())
                : merges.applyChange(headTree, before.aside(), found.snapshot());
        found.moveTo(new WorkingTreeState(git.trees().of("HEAD"), merge.tree()));
        if (!merge.isClean()) {
            caller.user()
                    .warn("uncommitted changes came back with conflict markers in: " + Texts.some(merge.conflicts()));
        }
        return true;
    }

    private Before before() {
        return operation.detail(Before.class);
    }

    private Attempt attempt() {
        return repo.attempt(operation.attemptId());
    }
}
