package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps a rebase's journal entry in line with git, whether the rebase ends, stops at a conflict or crashes. */
final class RebaseJournal {
    private final Repo repo;
    private final AttemptRefresher refresher;
    private final Checkpoints checkpoints;
    private final UndoRecorder recorder;

    /**
     * The journal's record of a rebase. {@code before} is set only if the user asked for the rebase. Such a rebase can
     * be undone, and stays open in the journal while it waits at a conflict. {@code carried} is the tree of the files, if they had carried changes, which are set aside meanwhile.
     */
    record Rebase(
            String oldBase,
            String oldHead,
            String onto,
            @Nullable String target,
            HistoryEffects.@Nullable AttemptState before,
            @Nullable String carried) {
        Rebase(
                String oldBase,
                String oldHead,
                String onto,
                @Nullable String target,
                HistoryEffects.@Nullable AttemptState before) {
            this(oldBase, oldHead, onto, target, before, null);
        }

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

    /** The attempt must have been checkpointed. */
    void start(Caller caller, Attempt attempt, Rebase rebase) {
        Optional<AttemptFiles> files = CarriedChanges.of(repo, caller, attempt)
                .map(carried -> AttemptFiles.of(repo, caller, attempt))
                .filter(found -> !found.status().isClean()
                        && CarriedChanges.areAllThatDiffers(repo, caller, attempt, rebase.oldHead(), found.snapshot()));
        Rebase started = new Rebase(
                rebase.oldBase(),
                rebase.oldHead(),
                rebase.onto(),
                rebase.target(),
                rebase.before(),
                files.map(AttemptFiles::snapshot).orElse(null));
        repo.store().write(tx -> tx.operations().start(OperationTable.Kind.REBASE, attempt.id(), started));
        files.ifPresent(found ->
                found.moveTo(WorkingTreeState.clean(repo.git(caller).trees().of(rebase.oldHead()))));
    }

    /**
     * Records the attempt's open rebase, if any, as done or rolled back, according to the state of git. A rebase that
     * waits for the user stays open. New lines are credited to {@code author}.
     */
    Attempt close(Caller caller, Attempt attempt, Blame.Origin author) {
        return close(caller, attempt, author, true);
    }

    /** As {@link #close}, for a rebase that has only just run, so that nobody can have worked on it. */
    Attempt closeAtOnce(Caller caller, Attempt attempt) {
        return close(caller, attempt, Blame.Origin.UNKNOWN, false);
    }

    /** Aborts a rebase or a merge. The partly resolved files go on a backup ref first, which the caller is told of. */
    static void abortAfterPinning(Git git, Attempt attempt) {
        GitStatus status = git.files().status();
        String pin = git.trees()
                .hiddenCommit(
                        git.files()
                                .snapshot(
                                        status,
                                        HeldBackFiles.find(git.files(), status).keySet()),
                        List.of(requireNonNull(status.head())),
                        "Aborted rebase of " + attempt.name());
        String ref = RemovalGuard.BACKUPS + Ids.next();
        git.refs().move(ref, null, pin, "ait: before an abort");
        git.commitWriter().abort(git.files().operationInProgress().orElseThrow());
        git.caller().user().hint("the files as they were before the abort are on " + ref);
    }

    private Attempt close(Caller caller, Attempt attempt, Blame.Origin author, boolean abandoned) {
        for (Operation operation : repo.store().read(tx -> tx.operations().open())) {
            if (operation.kind() == OperationTable.Kind.REBASE
                    && operation.attemptId().equals(attempt.id())) {
                close(caller, attempt, operation, author, abandoned);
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

    private void close(Caller caller, Attempt attempt, Operation operation, Blame.Origin author, boolean abandoned) {
        Rebase rebase = operation.detail(Rebase.class);
        Git git = Git.in(attempt.workspace(), caller);
        if (isRebasing(caller, attempt)) {
            if (rebase.before() != null) {
                return;
            }
            if (abandoned) {
                abortAfterPinning(git, attempt);
            } else {
                git.commitWriter().abort("rebase");
            }
        }
        if (rebase.carried() != null && AttemptRefresher.isOnDisk(attempt)) {
            AttemptFiles found = AttemptFiles.of(repo, caller, attempt);
            WorkingTreeState now = found.state();
            found.moveTo(new WorkingTreeState(
                    now.index(),
                    new TreeMerges(git)
                            .applyWherePossible(git.trees().of(rebase.oldHead()), rebase.carried(), now.files())));
        }
        if (!AttemptRefresher.isOnDisk(attempt) || !isOnNewBase(git, rebase)) {
            repo.store().update(tx -> tx.operations().rolledBack(operation));
            return;
        }
        git.files().sync(git.trees().changedPaths(rebase.oldHead(), "HEAD"));
        AttemptRefresher.Survey survey = refresher.survey(caller, attempt);
        if (author == Blame.Origin.UNKNOWN) {
            checkpoints.recordAfter("a rebase", caller, attempt, survey.snapshot());
        } else {
            checkpoints.record(caller, attempt, survey.snapshot(), author, null);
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

    /**
     * Whether HEAD is now on the new base. If that base is an ancestor of the old one, the old HEAD already contained
     * it, so HEAD must also have changed.
     */
    private static boolean isOnNewBase(Git git, Rebase rebase) {
        String head = git.refs().resolve("HEAD").orElseThrow();
        return git.commits().contains(head, rebase.onto())
                && (!head.equals(rebase.oldHead()) || git.commits().contains(rebase.onto(), rebase.oldBase()));
    }
}
