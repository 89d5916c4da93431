package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.history.HistoryEffects.BranchMove;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CheckoutMove;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.RefChange;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.UncommittedMove;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Moves a branch, and updates the index and files of the checkout that is on it. The ref stays locked at its expected
 * value until the files have been updated.
 */
public final class BranchMover {
    private final Repo repo;

    /**
     * The journal's record of a move.
     *
     * @param holder the checkout that is on the branch, relative to the repository's root
     * @param promoted the commit of each attempt that lands, by attempt id; empty for an undo
     * @param merged set if the files move by a merge with the holder's uncommitted changes
     */
    private record Move(
            String ref,
            @Nullable String from,
            String to,
            @Nullable String holder,
            Map<String, String> promoted,
            @Nullable UncommittedMove merged) {}

    /** How a checkout's files follow its branch: by {@code merged} if that is set. */
    private record FilePlan(CheckoutMove plain, @Nullable UncommittedMove merged, Set<String> obstacles) {}

    public BranchMover(Repo repo) {
        this.repo = repo;
    }

    /**
     * The user's files that the move would overwrite. The move's destination may be a tree instead of a commit. Throws
     * if the checkout has a git operation in progress.
     */
    public Set<String> obstacles(Caller caller, RefChange change, LocalChanges local) {
        return findCheckout(caller, change.ref())
                .map(git -> plan(git, change, local).obstacles())
                .orElse(Set.of());
    }

    /** Where the branch is checked out, if anywhere. */
    public Optional<Path> checkoutOf(Caller caller, String ref) {
        return findCheckout(caller, ref).map(Git::directory);
    }

    /** Throws if the move would overwrite the user's files. */
    public void requireClear(Caller caller, RefChange change, LocalChanges local) {
        findCheckout(caller, change.ref()).ifPresent(git -> requireMovable(git, change, local));
    }

    /**
     * Moves a branch for an attempt without promoting it. Returns false, with nothing changed, if someone else moved
     * the branch first.
     */
    public boolean move(Caller caller, Attempt attempt, RefChange change, LocalChanges local) {
        return move(caller, attempt, change, local, Map.of());
    }

    /**
     * As {@link #move(Caller, Attempt, RefChange, LocalChanges)}, and in one transaction records each of these attempts as promoted
     * at its commit.
     */
    boolean move(Caller caller, Attempt attempt, RefChange change, LocalChanges local, Map<String, String> promoted) {
        String ref = change.ref();
        boolean promotes = !promoted.isEmpty();
        Optional<Git> checkout = findCheckout(caller, ref);
        Optional<FilePlan> files = checkout.map(git -> requireMovable(git, change, local));
        Move move = new Move(
                ref,
                change.from(),
                change.to(),
                checkout.map(git ->
                                repo.layout().root().relativize(git.directory()).toString())
                        .orElse(null),
                promoted,
                files.map(FilePlan::merged).orElse(null));
        Operation operation =
                repo.store().write(tx -> tx.operations().start(OperationTable.Kind.PROMOTE, attempt.id(), move));
        AtomicBoolean merged = new AtomicBoolean();
        try {
            String reason = (promotes ? "ait: promote " : "ait: undo for ") + attempt.name();
            boolean moved = checkout.orElseGet(() -> repo.git(caller))
                    .refs()
                    .moveAfter(
                            change,
                            reason,
                            () -> files.ifPresent(update -> {
                                if (!isOn(checkout.orElseThrow(), ref)) {
                                    throw new AitException(
                                                    ErrorCode.BUSY, "the checkout has just left " + Refs.shortName(ref))
                                            .hint("try again");
                                }
                                if (update.merged() != null) {
                                    update.merged().perform(checkout.orElseThrow());
                                    merged.set(true);
                                } else {
                                    update.plain().perform();
                                }
                            }));
            if (!moved) {
                repo.store().update(tx -> tx.operations().rolledBack(operation));
                return false;
            }
        } catch (AitException e) {
            boolean touched = merged.get()
                    || files.filter(update -> update.plain().hasBegun()).isPresent();
            Log.failures("take back a move", () -> finishOrRollBack(caller, operation, touched));
            throw e;
        }
        if (!finishOrRollBack(caller, operation, false)) {
            throw new AitException(
                            ErrorCode.GIT_FAILED, "something moved %s back at once".formatted(Refs.shortName(ref)))
                    .hint("see 'git reflog %s'".formatted(Refs.shortName(ref)));
        }
        checkout.filter(git -> promotes)
                .flatMap(git -> git.commitWriter().postMerge())
                .ifPresent(complaint -> caller.user().warn("git's post-merge hook failed: " + complaint));
        return true;
    }

    /** Finishes or rolls back a move that a crash interrupted. */
    public void recover(Caller caller, Operation operation) {
        finishOrRollBack(caller, operation, true);
    }

    /**
     * Records the move and returns true if the ref has moved. Otherwise restores the files. The ref is updated last, so
     * it shows whether the move was completed.
     */
    private boolean finishOrRollBack(Caller caller, Operation operation, boolean filesTouched) {
        Move move = operation.detail(Move.class);
        Git git = repo.git(caller);
        Optional<String> tip = git.refs().resolve(move.ref());
        boolean unmoved = tip.equals(Optional.ofNullable(move.from()));
        if (tip.isPresent() && !unmoved && git.commits().contains(tip.get(), move.to())) {
            repo.store().update(tx -> {
                move.promoted().forEach((attemptId, oid) -> recordPromotion(tx, attemptId, move.ref(), oid));
                UndoRecorder.recordMove(
                        tx, operation.attemptId(), new BranchMove(move.ref(), move.from(), move.to(), move.merged()));
                tx.operations().done(operation);
            });
            return true;
        }
        if (filesTouched && unmoved && move.holder() != null && move.from() != null) {
            Git checkout = Git.in(repo.layout().root().resolve(move.holder()).normalize(), caller);
            if (Files.isDirectory(checkout.directory()) && isOn(checkout, move.ref())) {
                if (move.merged() != null) {
                    move.merged().rollBack(checkout);
                } else {
                    new CheckoutMove(checkout, move.from(), move.to()).rollBack();
                }
            }
        }
        repo.store().update(tx -> tx.operations().rolledBack(operation));
        return false;
    }

    public static void recordPromotion(Transaction tx, String attemptId, String ref, String oid) {
        tx.evidence().log(attemptId, Observation.Kind.PROMOTED, "to " + Refs.shortName(ref));
        tx.attempt(attemptId).promoted(ref, oid).save();
    }

    private static boolean isOn(Git git, String ref) {
        return git.refs()
                .currentBranch()
                .filter(current -> isSameBranch(git, current, Refs.shortName(ref)))
                .isPresent();
    }

    private static boolean isSameBranch(Git git, @Nullable String one, String other) {
        return other.equals(one)
                || (one != null
                        && other.equalsIgnoreCase(one)
                        && git.refs().storedName(one).equals(git.refs().storedName(other)));
    }

    private Optional<Git> findCheckout(Caller caller, String ref) {
        String branch = Refs.shortName(ref);
        List<Git> checkouts = new ArrayList<>();
        for (Worktrees.Worktree worktree :
                repo.withWorktrees(() -> repo.git(caller).worktrees().list())) {
            // For a submodule or a separate git directory, git lists the git directory in place of the checkout.
            Path path = worktree.path().equals(repo.layout().commonDir())
                    ? repo.layout().root()
                    : worktree.path();
            Git git = Git.in(path, caller);
            if (worktree.bare()) {
                continue;
            }
            if (!Disk.exists(path.resolve(".git"))) {
                if (branch.equals(worktree.branch())) {
                    throw new AitException(
                                    ErrorCode.WRONG_STATE,
                                    "%s is checked out in %s, which cannot be reached".formatted(branch, path))
                            .hint("if that worktree is gone for good: git worktree prune");
                }
            } else if (isSameBranch(git, worktree.branch(), branch)
                    || (worktree.branch() == null
                            && git.files().suspendedBranch().equals(Optional.of(branch)))) {
                checkouts.add(git);
            }
        }
        if (checkouts.size() > 1) {
            throw new AitException(
                            ErrorCode.BUSY,
                            "%s is checked out in several places: %s"
                                    .formatted(
                                            branch,
                                            Texts.some(checkouts.stream()
                                                    .map(git -> git.directory().toString())
                                                    .toList())))
                    .hint("switch all but one to another branch");
        }
        return checkouts.stream().findFirst();
    }

    private static FilePlan plan(Git checkout, RefChange change, LocalChanges local) {
        CheckoutMove plain = checkoutMove(checkout, change);
        GitStatus status = checkout.files().statusOf(plain.paths());
        AttemptCommitter.requireNoOperationInProgress(checkout, status, "the checkout of " + change.branch());
        Set<String> obstacles = plain.obstacles(status);
        return local.merge(checkout, change, obstacles)
                .map(merged -> new FilePlan(plain, merged.move(), merged.conflicts()))
                .orElseGet(() -> new FilePlan(plain, null, obstacles));
    }

    private static FilePlan requireMovable(Git checkout, RefChange change, LocalChanges local) {
        FilePlan move = plan(checkout, change, local);
        Set<String> obstacles = move.obstacles();
        if (!obstacles.isEmpty()) {
            throw new AitException(
                            ErrorCode.WOULD_OVERWRITE,
                            "moving %s would overwrite your files in %s: %s"
                                    .formatted(change.branch(), checkout.directory(), Texts.some(obstacles)))
                    .hint("commit, stash or move them, and try again");
        }
        return move;
    }

    private static CheckoutMove checkoutMove(Git checkout, RefChange change) {
        String from = change.from();
        if (from == null) {
            throw new AitException(
                    ErrorCode.WRONG_STATE,
                    "%s is checked out in %s with no commits yet".formatted(change.branch(), checkout.directory()));
        }
        return new CheckoutMove(checkout, from, change.to());
    }
}
