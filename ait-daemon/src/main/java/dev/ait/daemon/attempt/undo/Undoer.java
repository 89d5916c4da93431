package dev.ait.daemon.attempt.undo;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.HistoryEffects.AttemptState;
import dev.ait.daemon.attempt.history.HistoryEffects.BranchMove;
import dev.ait.daemon.attempt.history.HistoryEffects.CheckoutChange;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.LocalChanges;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefChange;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.HistoryTable.Row;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.OwnBranch;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reverses an operation by restoring the states from before it. An undo is itself recorded, and can be undone. */
public final class Undoer {
    private final Repo repo;
    private final UndoRecorder recorder;
    private final RunLiveness runs;
    private final AttemptRefresher refresher;
    private final Checkpoints checkpoints;
    private final AttemptWorktrees worktrees;
    private final RemovalGuard guard;
    private final BranchMover mover;

    public Undoer(
            Repo repo,
            UndoRecorder recorder,
            RunLiveness runs,
            AttemptRefresher refresher,
            Checkpoints checkpoints,
            AttemptWorktrees worktrees,
            RemovalGuard guard,
            BranchMover mover) {
        this.repo = repo;
        this.recorder = recorder;
        this.runs = runs;
        this.refresher = refresher;
        this.checkpoints = checkpoints;
        this.worktrees = worktrees;
        this.guard = guard;
        this.mover = mover;
    }

    public List<HistoryEntry> history(PageRequest page) {
        return repo.store().read(tx -> tx.history().closed(page)).stream()
                .map(Row::entry)
                .toList();
    }

    /** Undoes the operation with this number or id, or the latest one, and returns the undo's own entry. */
    public HistoryEntry undo(Caller caller, @Nullable String selector) {
        try (HeldLocks turn = repo.lockUndo(caller)) {
            return undoAlone(caller, selector);
        }
    }

    private HistoryEntry undoAlone(Caller caller, @Nullable String selector) {
        Row row = find(selector);
        HistoryEntry entry = row.entry();
        if (entry.undoneBy() != null) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "%d (%s) has already been undone".formatted(entry.number(), entry.summary()))
                    .hint("'ait undo %d' does it again".formatted(entry.undoneBy()));
        }
        HistoryEffects effects = HistoryEffects.of(row)
                .orElseThrow(() -> new AitException(
                        ErrorCode.WRONG_STATE,
                        "%d (%s) is too old to undo, or its attempt has been forgotten"
                                .formatted(entry.number(), entry.summary())));
        return repo.withAttempts(caller, entry.attemptIds(), () -> {
            UndoCheck check = new UndoCheck(repo, caller, entry);
            List<AttemptState> now = new ArrayList<>();
            for (int i = 0; i < effects.before().size(); i++) {
                AttemptState before = effects.before().get(i);
                // Only an attempt that keeps its worktree can have an agent go on in it.
                if (before.files() != null) {
                    runs.requireBetweenTurns(caller, repo.attempt(before.id()));
                } else {
                    runs.requireIdle(caller, repo.attempt(before.id()));
                }
                AttemptState state = recorder.state(caller, before.id());
                now.add(state);
                if (needsRestoring(effects, i, state)) {
                    check.requireAttemptUnchanged(before, effects.after().get(i), state, effects.checkout() != null);
                }
            }
            netMoves(effects.moves()).forEach(move -> check.requireReversible(move, mover));
            HistoryEffects start = effects.checkout() == null
                    ? HistoryEffects.from(now)
                    : HistoryEffects.from(now)
                            .with(new CheckoutChanges(repo, caller)
                                    .reverse(effects.checkout(), effects.applied() != null));
            // Undoing an undo redoes the original operation, so it reuses that operation's summary.
            Long redone = entry.undoes();
            String summary = redone == null
                    ? "undo: " + entry.summary()
                    : repo.store()
                            .read(tx -> tx.history().numbered(redone))
                            .orElseThrow()
                            .entry()
                            .summary();
            return finish(caller, recorder.open(caller, "undo", summary, entry.number(), start));
        });
    }

    /** Closes the history entries that a crash left open. An interrupted undo, adoption or application is completed first. */
    public void recover(Caller caller) {
        for (Row open : repo.store().read(tx -> tx.history().unfinished())) {
            Disk.logFailuresUnlessFull("close entry " + open.entry().id(), () -> {
                if (open.entry().undoes() == null) {
                    HistoryEffects.of(open)
                            .map(HistoryEffects::checkout)
                            .ifPresent(change -> Log.failures(
                                    "finish a change to the checkout",
                                    () -> new CheckoutChanges(repo, caller).apply(change)));
                    recorder.close(caller, open.entry().id());
                } else {
                    repo.withAttempts(open.entry().attemptIds(), () -> finish(caller, open));
                }
            });
        }
    }

    /**
     * Carries out an undo. Every step is idempotent, so recovery calls this too. If a step fails, the steps before it are
     * taken back. If that fails too, they are recorded in the history and can be undone.
     */
    private HistoryEntry finish(Caller caller, Row undo) {
        long number = requireNonNull(undo.entry().undoes());
        Row undone = repo.store().read(tx -> tx.history().numbered(number)).orElseThrow();
        HistoryEffects effects = HistoryEffects.of(undone).orElseThrow();
        HistoryEffects start = HistoryEffects.of(undo).orElseThrow();
        List<Integer> attempts = IntStream.range(0, effects.before().size())
                .filter(i -> needsRestoring(effects, i, start.before().get(i)))
                .boxed()
                .toList();
        CheckoutChange applied = null;
        boolean takenBack = false;
        try {
            // Making a worktree is the step most likely to fail, so it comes before any branch moves.
            attempts.stream()
                    .map(effects.before()::get)
                    .filter(wanted -> wanted.files() != null)
                    .forEach(wanted -> worktrees.restore(caller, repo.attempt(wanted.id())));
            for (BranchMove move : netMoves(effects.moves())) {
                // After a crash, the user may have committed on a branch that has been moved back already.
                if (move.from() == null
                        || start.moves().stream().noneMatch(done -> done.ref().equals(move.ref()))) {
                    moveBranch(caller, repo.attempt(effects.before().get(0).id()), move.reversed());
                }
            }
            if (start.checkout() != null) {
                new CheckoutChanges(repo, caller).apply(start.checkout());
                applied = start.checkout();
            }
            for (int i : attempts) {
                restoreAttempt(
                        caller,
                        effects.before().get(i),
                        effects.after().get(i),
                        undone.entry().summary());
            }
            repo.store()
                    .update(tx -> markUndone(tx, undone.entry(), undo.entry().number()));
        } catch (AitException e) {
            takenBack = takeBack(caller, undo.entry(), applied);
            throw e.hint(takenBack ? "nothing was undone" : "a part of it was undone; 'ait undo' takes that part back");
        } finally {
            if (takenBack) {
                recorder.drop(caller, undo.entry().id());
            } else {
                recorder.close(caller, undo.entry().id());
            }
        }
        return undo.entry();
    }

    /** Returns to the states at the start of an undo that has failed. Returns whether that worked. */
    private boolean takeBack(Caller caller, HistoryEntry undo, @Nullable CheckoutChange applied) {
        try {
            HistoryEffects done = HistoryEffects.of(
                            repo.store().read(tx -> tx.history().get(undo.id())))
                    .orElseThrow();
            for (BranchMove move : netMoves(done.moves())) {
                moveBranch(caller, repo.attempt(done.before().get(0).id()), move.reversed());
            }
            if (applied != null) {
                new CheckoutChanges(repo, caller)
                        .apply(new CheckoutChange(
                                applied.path(),
                                applied.head(),
                                /* before= */ applied.after(),
                                /* after= */ applied.before()));
            }
            for (AttemptState start : done.before()) {
                AttemptState now = recorder.state(caller, start.id());
                if (!now.equals(start)) {
                    restoreAttempt(caller, start, now, "an undo that failed");
                }
            }
            return true;
        } catch (AitException e) {
            Log.error("cannot take an undo back", e);
            return false;
        }
    }

    /**
     * Marks the entry as undone, or clears the mark. If the entry is itself an undo, the entry that it reversed gets
     * the opposite state, and so on along the chain.
     */
    private static void markUndone(Transaction tx, HistoryEntry entry, @Nullable Long undoneBy) {
        tx.history().setUndoneBy(entry.number(), undoneBy);
        if (entry.undoes() != null) {
            markUndone(
                    tx,
                    tx.history().numbered(entry.undoes()).orElseThrow().entry(),
                    undoneBy == null ? Long.valueOf(entry.number()) : null);
        }
    }

    /** False if the operation did not change the attempt, or if it was an adoption and the attempt is now discarded. */
    private static boolean needsRestoring(HistoryEffects effects, int index, AttemptState now) {
        return !effects.before().get(index).equals(effects.after().get(index))
                && !(effects.checkout() != null && now.verified() == VerifiedStatus.DISCARDED);
    }

    /** Combines the moves of each branch into one, from its first position to its last. */
    private static Collection<BranchMove> netMoves(List<BranchMove> moves) {
        Map<String, BranchMove> net = new LinkedHashMap<>();
        moves.forEach(move -> net.merge(
                move.ref(), move, (first, last) -> new BranchMove(move.ref(), first.from(), last.to(), null)));
        return net.values();
    }

    private void moveBranch(Caller caller, Attempt attempt, BranchMove move) {
        Refs refs = repo.git(caller).refs();
        if (refs.resolve(move.ref()).equals(Optional.ofNullable(move.to()))) {
            return;
        }
        if (move.to() == null) {
            repo.store().update(tx -> UndoRecorder.recordMove(tx, attempt.id(), move));
            refs.delete(move.ref(), requireNonNull(move.from()));
        } else if (!mover.move(
                caller,
                attempt,
                new RefChange(move.ref(), move.from(), move.to()),
                LocalChanges.reversing(move.files()))) {
            throw new AitException(ErrorCode.BUSY, Refs.shortName(move.ref()) + " has just moved").hint("try again");
        }
    }

    private void restoreAttempt(Caller caller, AttemptState wanted, AttemptState afterOperation, String summary) {
        Attempt attempt = repo.attempt(wanted.id());
        WorkingTreeState files = wanted.files();
        if (files != null) {
            attempt = worktrees.restore(caller, attempt);
            setFiles(caller, attempt, wanted.head(), files);
        } else if (attempt.workspacePresent()) {
            // Restore the files before the worktree is removed, since 'attempt diff' will show the last checkpoint.
            setFiles(
                    caller,
                    worktrees.restore(caller, attempt),
                    wanted.head(),
                    wanted.verified() == VerifiedStatus.PROMOTED
                            ? WorkingTreeState.clean(repo.git(caller).trees().of(wanted.head()))
                            : null);
        }
        repo.store().update(tx -> {
            AttemptUpdate update = tx.attempt(wanted.id()).base(wanted.base(), wanted.target());
            // Restore the status only if the operation changed it. Otherwise keep it: a run may have ended since.
            if (wanted.verified() != afterOperation.verified()
                    || !Objects.equals(wanted.promotionOid(), afterOperation.promotionOid())) {
                boolean sameRun = wanted.reported() == afterOperation.reported();
                update.restoreStatus(
                        sameRun ? tx.attempts().get(wanted.id()).reportedStatus() : wanted.reported(),
                        wanted.verified(),
                        wanted.promotionRef(),
                        wanted.promotionOid());
            }
            update.save();
            tx.evidence()
                    .log(
                            wanted.id(),
                            Observation.Kind.UNDONE,
                            summary + "; the status is now "
                                    + tx.attempts()
                                            .get(wanted.id())
                                            .verifiedStatus()
                                            .text());
        });
        Attempt restated = repo.attempt(wanted.id());
        if (AttemptRefresher.isOnDisk(restated)) {
            refresher.refreshAfter("an undo", caller, wanted.id());
        }
        if (files == null && restated.workspacePresent()) {
            guard.remove(caller, repo.attempt(wanted.id()));
        }
    }

    /** Restores the worktree's head and files. Does nothing if {@code files} is null. */
    private void setFiles(Caller caller, Attempt attempt, String head, @Nullable WorkingTreeState files) {
        if (files == null) {
            return;
        }
        Git git = Git.in(attempt.workspace(), caller);
        AttemptFiles found = AttemptFiles.of(repo, caller, attempt);
        AttemptCommitter.requireNoOperationInProgress(git, found.status(), "the worktree of " + attempt.name());
        checkpoints.record(
                caller,
                attempt,
                new Checkpoints.Snapshot(
                        found.snapshot(), requireNonNull(found.status().head())),
                Blame.Origin.UNKNOWN,
                null);
        found.moveTo(files);
        // The worktree may have just been checked out again, and is about to be the only copy outside git.
        git.files().sync(git.trees().changedPaths(attempt.baseRefOid(), files.files()));
        OwnBranch own = new OwnBranch(repo, caller, attempt);
        own.stepOff();
        git.commitWriter()
                .attach(attempt.branch(), git.refs().branchTip(attempt.branch()).orElse(null), head);
        own.stepOn(found.status().head());
    }

    private Row find(@Nullable String selector) {
        List<Row> found = repo.store()
                .read(tx -> selector == null
                        ? tx.history().newest().stream().toList()
                        : selector.matches("[0-9]{1,9}")
                                ? tx.history().numbered(Long.parseLong(selector)).stream()
                                        .toList()
                                : tx.history().withIdContaining(selector.toUpperCase(Locale.ROOT)));
        if (found.size() != 1) {
            throw new AitException(
                            found.isEmpty() ? ErrorCode.NOT_FOUND : ErrorCode.AMBIGUOUS,
                            selector == null
                                    ? "there is nothing to undo"
                                    : (found.isEmpty() ? "there is no operation '%s'" : "'%s' fits several operations")
                                            .formatted(selector))
                    .hint("'ait history' lists the operations");
        }
        return found.get(0);
    }
}
