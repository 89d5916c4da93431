package dev.ait.daemon.swarm.work;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.Committer;
import dev.ait.daemon.attempt.RunLedger;
import dev.ait.daemon.attempt.Stage;
import dev.ait.daemon.attempt.Verifier;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Keys;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Optional;

/** Brings an attempt's record up to date before it is reviewed or queued, and says what rules that out. */
public final class Readiness {
    private final Repo repo;
    private final RunLedger ledger;
    private final Verifier verifier;
    private final Committer committer;
    private final ProjectHooks hooks;

    public Readiness(Repo repo, RunLedger ledger, Verifier verifier, Committer committer, ProjectHooks hooks) {
        this.repo = repo;
        this.ledger = ledger;
        this.verifier = verifier;
        this.committer = committer;
        this.hooks = hooks;
    }

    /** Asks now for every hook that a swarm may run, as nobody can be asked later. */
    public void approveHooks(Caller caller) {
        hooks.approve(
                caller,
                List.of(
                        Keys.POST_CREATE,
                        Keys.POST_START,
                        Keys.PRE_COMMIT,
                        Keys.PRE_MERGE,
                        Keys.POST_MERGE,
                        Keys.PRE_REMOVE));
    }

    /** Commits what is pending, as a promotion does. Throws if the attempt is busy or gone. */
    public Attempt commit(Caller caller, String attemptId) {
        return repo.withAttempt(
                attemptId, found -> committer.commitAndRecord(caller, requireOpen(caller, found), null, Stage.ALL));
    }

    /** Returns why the subtask cannot join the queue. One that the person has {@code named} need not have ended well. */
    public Optional<String> prepare(Caller caller, SubtaskTable.Row task, boolean named, boolean dryRun) {
        String id = task.attemptId();
        if (!task.state().hasEnded()) {
            return Optional.of("it has not finished");
        }
        if (id == null || (!task.state().hasResult() && !named)) {
            return Optional.of(requireNonNullElse(task.reason(), task.state().text()));
        }
        try {
            if (dryRun) {
                repo.withAttempt(id, attempt -> verifier.look(caller, requireOpen(caller, attempt)));
            } else {
                commit(caller, id);
            }
            return Optional.empty();
        } catch (AitException e) {
            return Optional.of(e.getMessage());
        }
    }

    private Attempt requireOpen(Caller caller, Attempt attempt) {
        if (attempt.verifiedStatus().isDecided() || !Verifier.isOnDisk(attempt)) {
            throw new AitException(
                    ErrorCode.WRONG_STATE,
                    attempt.name()
                            + (attempt.verifiedStatus().isDecided()
                                    ? " has been " + attempt.verifiedStatus().text()
                                    : " has no worktree"));
        }
        return ledger.requireIdle(caller, attempt);
    }
}
