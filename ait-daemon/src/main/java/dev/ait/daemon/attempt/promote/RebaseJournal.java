package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps the record of a rebase in step with git, whether it ends, waits at a conflict or is cut short. */
final class RebaseJournal {
    private final Repo repo;
    private final AttemptRefresher refresher;
    private final Checkpoints checkpoints;
    private final UndoRecorder recorder;

    /** One that the user asked for has the state {@code before}, and may stop at a conflict with its operation open. */
    record Rebase(
            String oldBase,
            String oldHead,
            String onto,
            @Nullable String target,
            HistoryEffects.@Nullable AttemptState before) {
        String describe() {
            String commit = onto.substring(0, 8);
            return target == null ? commit : target + " at " + commit;
        }
    }

    RebaseJournal(Repo repo, AttemptRefresher refresher, Checkpoints checkpoints, UndoRecorder recorder) {
        this.repo = repo;
        this.refresher = refresher;
        this.checkpoints = checkpoints;
        this.recorder = recorder;
    }

    void start(Attempt attempt, Rebase rebase) {
        repo.store().write(tx -> tx.operations().start(OperationTable.Kind.REBASE, attempt.id(), rebase));
    }

    /** Closes the attempt's open rebase, if it has one, by what git shows. New lines are credited to the author. */
    Attempt settle(Caller caller, Attempt attempt, Blame.Origin author) {
        for (Operation operation : repo.store().read(tx -> tx.operations().open())) {
            if (operation.kind() == OperationTable.Kind.REBASE
                    && operation.attemptId().equals(attempt.id())) {
                settle(caller, attempt, operation, author);
            }
        }
        return repo.attempt(attempt.id());
    }

    static boolean isRebasing(Caller caller, Attempt attempt) {
        return AttemptRefresher.isOnDisk(attempt)
                && Git.in(attempt.workspace(), caller)
                        .files()
                        .operationInProgress()
                        .filter(Set.of("rebase", "merge")::contains)
                        .isPresent();
    }

    private void settle(Caller caller, Attempt attempt, Operation operation, Blame.Origin author) {
        Rebase rebase = operation.detail(Rebase.class);
        Git git = Git.in(attempt.workspace(), caller);
        if (isRebasing(caller, attempt)) {
            if (rebase.before() != null) {
                return;
            }
            git.commitWriter().abort("rebase");
        }
        if (!AttemptRefresher.isOnDisk(attempt) || !arrived(git, rebase)) {
            repo.store().update(tx -> tx.operations().rolledBack(operation));
            return;
        }
        AttemptRefresher.Survey survey = refresher.survey(caller, attempt);
        if (author == Blame.Origin.UNKNOWN) {
            checkpoints.takeAfter("a rebase", caller, attempt, survey.snapshot());
        } else {
            checkpoints.take(caller, attempt, survey.snapshot(), author, null);
        }
        repo.store().update(tx -> {
            tx.attempt(attempt.id()).base(rebase.onto(), rebase.target()).save();
            if (!rebase.onto().equals(rebase.oldBase())) {
                tx.evidence().log(attempt.id(), Observation.Kind.REBASED, "onto " + rebase.describe());
            }
            tx.operations().done(operation);
        });
        refresher.record(caller, repo.attempt(attempt.id()), survey);
        if (rebase.before() != null) {
            recorder.add(caller, "rebase", "rebase " + attempt.name(), HistoryEffects.from(List.of(rebase.before())));
        }
    }

    /** An untouched head contains a new base that lies behind the old one, which is no arrival. */
    private static boolean arrived(Git git, Rebase rebase) {
        String head = git.refs().resolve("HEAD").orElseThrow();
        return git.commits().contains(head, rebase.onto())
                && (!head.equals(rebase.oldHead()) || git.commits().contains(rebase.onto(), rebase.oldBase()));
    }
}
