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
 * Moves a branch, together with the index and files of the worktree that has it checked out. The ref stays locked at
 * the value that was examined until the files have moved.
 */
public final class BranchMover {
    private final Repo repo;

    /**
     * {@code holder} is relative to the repository's root. {@code promoted} has the commit of each attempt that lands,
     * and an undo has none.
     */
    private record Move(
            String ref,
            @Nullable String from,
            String to,
            @Nullable String holder,
            Map<String, String> promoted) {}

    public BranchMover(Repo repo) {
        this.repo = repo;
    }

    /** The user's files that the move would overwrite. Its end may be a tree. Throws if the checkout is busy. */
    public Set<String> obstacles(Caller caller, RefChange change) {
        return holder(caller, change.ref())
                .map(git -> checkoutMove(git, change).obstacles(settledStatus(git, change.ref())))
                .orElse(Set.of());
    }

    /** Where the branch is checked out, if anywhere. */
    public Optional<Path> checkoutOf(Caller caller, String ref) {
        return holder(caller, ref).map(Git::directory);
    }

    /** Throws if the move would overwrite the user's files. */
    public void requireClear(Caller caller, RefChange change) {
        holder(caller, change.ref()).ifPresent(git -> examine(git, change));
    }

    /** Moves a branch on an attempt's behalf without promoting it. Returns false, with nothing changed, if someone else moved the branch first. */
    public boolean move(Caller caller, Attempt attempt, RefChange change) {
        return move(caller, attempt, change, Map.of());
    }

    /** As {@link #move(Caller, Attempt, RefChange)}, and records these attempts as promoted, each at its commit: all, or none. */
    boolean move(Caller caller, Attempt attempt, RefChange change, Map<String, String> promoted) {
        String ref = change.ref();
        boolean promotes = !promoted.isEmpty();
        Optional<Git> holder = holder(caller, ref);
        Optional<CheckoutMove> files = holder.map(git -> examine(git, change));
        Move move = new Move(
                ref,
                change.from(),
                change.to(),
                holder.map(git ->
                                repo.layout().root().relativize(git.directory()).toString())
                        .orElse(null),
                promoted);
        Operation operation =
                repo.store().write(tx -> tx.operations().start(OperationTable.Kind.PROMOTE, attempt.id(), move));
        AtomicBoolean touched = new AtomicBoolean();
        try {
            String reason = (promotes ? "ait: promote " : "ait: undo for ") + attempt.name();
            boolean moved = holder.orElseGet(() -> repo.git(caller))
                    .refs()
                    .moveAround(
                            change,
                            reason,
                            () -> files.ifPresent(checkout -> {
                                if (!isOn(holder.orElseThrow(), ref)) {
                                    throw new AitException(
                                                    ErrorCode.BUSY, "the checkout has just left " + Refs.shortName(ref))
                                            .hint("try again");
                                }
                                checkout.rehearse();
                                touched.set(true);
                                checkout.perform();
                            }));
            if (!moved) {
                repo.store().update(tx -> tx.operations().rolledBack(operation));
                return false;
            }
        } catch (AitException e) {
            Log.failures("take back a move", () -> settle(caller, operation, touched.get()));
            throw e;
        }
        if (!settle(caller, operation, false)) {
            throw new AitException(
                            ErrorCode.GIT_FAILED, "something moved %s back at once".formatted(Refs.shortName(ref)))
                    .hint("see 'git reflog %s'".formatted(Refs.shortName(ref)));
        }
        holder.filter(git -> promotes)
                .flatMap(git -> git.commitWriter().postMerge())
                .ifPresent(complaint -> caller.user().warn("git's post-merge hook failed: " + complaint));
        return true;
    }

    /** Settles a move that a crash cut short. */
    public void recover(Caller caller, Operation operation) {
        settle(caller, operation, true);
    }

    /** The ref moves last, so it decides: the move is recorded if it arrived, else the files are put back. */
    private boolean settle(Caller caller, Operation operation, boolean filesTouched) {
        Move move = operation.detail(Move.class);
        Git git = repo.git(caller);
        Optional<String> tip = git.refs().resolve(move.ref());
        boolean unmoved = tip.equals(Optional.ofNullable(move.from()));
        if (tip.isPresent() && !unmoved && git.commits().contains(tip.get(), move.to())) {
            repo.store().update(tx -> {
                move.promoted().forEach((attemptId, oid) -> recordPromotion(tx, attemptId, move.ref(), oid));
                UndoRecorder.noteMove(tx, operation.attemptId(), new BranchMove(move.ref(), move.from(), move.to()));
                tx.operations().done(operation);
            });
            return true;
        }
        if (filesTouched && unmoved && move.holder() != null && move.from() != null) {
            Git holder = Git.in(repo.layout().root().resolve(move.holder()).normalize(), caller);
            if (Files.isDirectory(holder.directory()) && isOn(holder, move.ref())) {
                new CheckoutMove(holder, move.from(), move.to()).takeBack();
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
        return git.refs().currentBranch().equals(Optional.of(Refs.shortName(ref)));
    }

    private Optional<Git> holder(Caller caller, String ref) {
        String branch = Refs.shortName(ref);
        List<Git> holders = new ArrayList<>();
        for (Worktrees.Worktree worktree :
                repo.withWorktrees(() -> repo.git(caller).worktrees().list())) {
            // git lists a submodule's or a separate git directory in place of its checkout.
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
            } else if (branch.equals(worktree.branch())
                    || (worktree.branch() == null
                            && git.files().suspendedBranch().equals(Optional.of(branch)))) {
                holders.add(git);
            }
        }
        if (holders.size() > 1) {
            throw new AitException(
                            ErrorCode.BUSY,
                            "%s is checked out in several places: %s"
                                    .formatted(
                                            branch,
                                            Texts.some(holders.stream()
                                                    .map(git -> git.directory().toString())
                                                    .toList())))
                    .hint("switch all but one to another branch");
        }
        return holders.stream().findFirst();
    }

    private static CheckoutMove examine(Git holder, RefChange change) {
        GitStatus status = settledStatus(holder, change.ref());
        CheckoutMove move = checkoutMove(holder, change);
        Set<String> obstacles = move.obstacles(status);
        if (!obstacles.isEmpty()) {
            throw new AitException(
                            ErrorCode.WOULD_OVERWRITE,
                            "moving %s would overwrite your files in %s: %s"
                                    .formatted(change.branch(), holder.directory(), Texts.some(obstacles)))
                    .hint("commit, stash or move them, and try again");
        }
        return move;
    }

    private static GitStatus settledStatus(Git holder, String ref) {
        GitStatus status = holder.files().status();
        AttemptCommitter.requireSettled(holder, status, "the checkout of " + Refs.shortName(ref));
        return status;
    }

    private static CheckoutMove checkoutMove(Git holder, RefChange change) {
        String from = change.from();
        if (from == null) {
            throw new AitException(
                    ErrorCode.WRONG_STATE,
                    "%s is checked out in %s with no commits yet".formatted(change.branch(), holder.directory()));
        }
        return new CheckoutMove(holder, from, change.to());
    }
}
