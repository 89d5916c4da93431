package dev.ait.daemon.attempt.apply;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.AppliedWork;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.AppliedAttempts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.FileMoveJournal;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.UncommittedMove;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.ApplyResult;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.HistoryEntry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Carries out {@code ait apply}. It changes the checkout's files, and neither its index nor the attempt. */
public final class Applier {
    private final Repo repo;
    private final AttemptReader reader;
    private final UndoRecorder recorder;
    private final Checkpoints checkpoints;

    public Applier(Repo repo, AttemptReader reader, UndoRecorder recorder, Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
        this.repo = repo;
        this.reader = reader;
        this.recorder = recorder;
    }

    public ApplyResult apply(Caller caller, String attemptId) {
        ApplyResult result = apply(caller, attemptId, entry -> false);
        List<String> held = reader.detail(attemptId).files(FileKind.HELD_BACK);
        if (!held.isEmpty()) {
            caller.user().warn("held back, not applied: " + Texts.some(held));
        }
        return result;
    }

    /** If {@code joins} accepts the history's newest entry, one entry stands for both it and this application. */
    ApplyResult apply(Caller caller, String attemptId, Predicate<HistoryEntry> joins) {
        return repo.withAttempt(caller, attemptId, attempt -> {
            AttemptWorktrees.requireIsolated(attempt);
            Git checkout = checkoutFor(caller, attempt);
            AttemptReader.Span span = readWork(caller, attempt);
            HistoryEffects.Applied work = new HistoryEffects.Applied(
                    attemptId, span.trees().of(span.base()), span.trees().of(span.tree()));
            return new ApplyResult(
                    attemptId, attempt.name(), checkout.directory().toString(), merge(checkout, attempt, work, joins));
        });
    }

    private AttemptReader.Span readWork(Caller caller, Attempt attempt) {
        AttemptReader.Span span = reader.span(
                caller,
                attempt,
                status -> AttemptCommitter.requireNoOperationInProgress(
                        Git.in(attempt.workspace(), caller), status, "the worktree of " + attempt.name()));
        // Blame finds the authors of the applied lines in the checkpoints.
        if (AttemptRefresher.isOnDisk(attempt)
                && repo.store()
                        .read(tx -> tx.checkpoints().latest(attempt.id()))
                        .filter(last -> last.treeOid().equals(span.tree()))
                        .isEmpty()) {
            Log.failures("take a checkpoint", () -> checkpoints.scan(caller, attempt));
        }
        return span;
    }

    /** The checkout that the caller is in or, from an attempt's worktree, the main one. */
    Git checkoutFor(Caller caller, Attempt attempt) {
        Optional<Path> own = repo.checkoutOf(caller)
                .filter(path -> repo.store()
                        .read(tx -> tx.attempts().inWorkspace(path))
                        .filter(Attempt::workspacePresent)
                        .isEmpty());
        if (own.isEmpty() && !repo.hasMainCheckout(caller)) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, "there is no checkout here to apply %s to".formatted(attempt.name()))
                    .hint("run this in the worktree that is to get the changes");
        }
        return Git.in(own.orElse(repo.layout().root()), caller);
    }

    private synchronized List<AttemptDiff.FileChange> merge(
            Git checkout, Attempt attempt, HistoryEffects.Applied work, Predicate<HistoryEntry> joins) {
        AttemptFiles found = AttemptFiles.ofCheckout(checkout);
        AttemptCommitter.requireNoOperationInProgress(checkout, found.status(), "your checkout");
        if (found.status().head() == null) {
            throw new AitException(ErrorCode.WRONG_STATE, "the branch of your checkout has no commits yet");
        }
        WorkingTreeState now = found.state();
        Optional<AppliedWork> earlier = AppliedWork.latest(repo, attempt.id(), checkout.directory());
        String from = earlier.flatMap(last -> stillThere(checkout, last.applied(), work, now.files()))
                .orElse(work.start());
        TreeMerges.Merge merge = new TreeMerges(checkout).applyChange(from, work.tree(), now.files());
        if (!merge.isClean()) {
            throw new AitException(
                            ErrorCode.CONFLICT,
                            "%s conflicts with your checkout in: %s"
                                    .formatted(attempt.name(), Texts.some(merge.conflicts())))
                    .hint(
                            "nothing has changed; commit your side, and resolve the conflict in the attempt with: ait attempt rebase "
                                    + attempt.name());
        }
        if (merge.tree().equals(now.files())) {
            return List.of();
        }
        UncommittedMove move = new UncommittedMove(now, new WorkingTreeState(now.index(), merge.tree()));
        Set<String> obstacles = move.obstacles(checkout);
        if (!obstacles.isEmpty()) {
            throw new AitException(
                            ErrorCode.WOULD_OVERWRITE,
                            "%s would overwrite your files: %s".formatted(attempt.name(), Texts.some(obstacles)))
                    .hint("nothing has changed; move them, and try again");
        }
        perform(
                checkout,
                attempt,
                work,
                move,
                earlier.filter(last -> isNewest(last) && joins.test(last.entry().entry())));
        return checkout.trees().stat(now.files(), merge.tree());
    }

    /** The attempt's files as they were last applied, on its present base. Empty if the user has taken all of that out. */
    private static Optional<String> stillThere(
            Git checkout, HistoryEffects.Applied last, HistoryEffects.Applied work, String files) {
        TreeMerges merges = new TreeMerges(checkout);
        String applied = merges.applyWherePossible(last.start(), last.tree(), work.start());
        return Optional.of(applied)
                .filter(tree ->
                        !merges.applyChange(tree, work.start(), files).equals(new TreeMerges.Merge(files, List.of())));
    }

    private void perform(
            Git checkout,
            Attempt attempt,
            HistoryEffects.Applied work,
            UncommittedMove move,
            Optional<AppliedWork> joined) {
        Caller caller = checkout.caller();
        HistoryEffects.CheckoutChange change = new HistoryEffects.CheckoutChange(
                repo.layout().root().relativize(checkout.directory()).toString(),
                checkout.trees().of("HEAD"),
                move.before(),
                move.after());
        HistoryEffects effects = HistoryEffects.applying(work, change);
        new AppliedAttempts(repo).add(attempt.id(), checkout.directory());
        String id = recorder.open(caller, AppliedWork.KIND, "apply " + attempt.name(), null, effects)
                .entry()
                .id();
        try {
            FileMoveJournal.perform(checkout, move);
        } catch (AitException e) {
            recorder.drop(caller, id);
            AitException failure =
                    new AitException(e.code(), "cannot apply %s: %s".formatted(attempt.name(), e.getMessage()), e);
            e.hints().forEach(failure::hint);
            throw failure;
        }
        Optional<HistoryEffects.CheckoutChange> both = joined.flatMap(last -> join(checkout, last.change(), change));
        recorder.close(caller, id, both.map(effects::with).orElse(effects));
        if (both.isPresent()) {
            recorder.drop(caller, joined.orElseThrow().entry().entry().id());
        }
    }

    /** One change whose reverse takes both back, and keeps what the user did in between. Empty if there is none. */
    private static Optional<HistoryEffects.CheckoutChange> join(
            Git checkout, HistoryEffects.CheckoutChange first, HistoryEffects.CheckoutChange second) {
        return Optional.of(new TreeMerges(checkout)
                        .applyChange(
                                first.after().files(),
                                first.before().files(),
                                second.before().files()))
                .filter(without -> without.isClean() && first.head().equals(second.head()))
                .map(without -> new HistoryEffects.CheckoutChange(
                        second.path(),
                        second.head(),
                        new WorkingTreeState(second.before().index(), without.tree()),
                        second.after()));
    }

    private boolean isNewest(AppliedWork work) {
        return repo.store().read(tx -> tx.history().newest()).equals(Optional.of(work.entry()));
    }
}
