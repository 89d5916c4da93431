package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.notify.AgentNotices;
import dev.ait.daemon.agent.unwrapped.SideAttempts;
import dev.ait.daemon.attempt.AttemptNamer;
import dev.ait.daemon.attempt.promote.Stacks;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Instant;
import java.util.Objects;

/** What follows a run for the user's convenience. Nothing here can fail the run. */
public final class RunEpilogue {
    private final Repo repo;
    private final Adapters adapters;
    private final SideAttempts sides;
    private final Stacks stacks;
    private final AttemptNamer namer;
    private final RemovalGuard guard;
    private final AgentNotices notices;
    private final Checkpoints checkpoints;

    public RunEpilogue(
            Repo repo,
            Adapters adapters,
            SideAttempts sides,
            Stacks stacks,
            AttemptNamer namer,
            RemovalGuard guard,
            AgentNotices notices,
            Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
        this.notices = notices;
        this.repo = repo;
        this.adapters = adapters;
        this.sides = sides;
        this.stacks = stacks;
        this.namer = namer;
        this.guard = guard;
    }

    /** {@code before} is the attempt as it was while the run still had its worktree. */
    void after(Caller caller, Attempt before, RunTable.Run run) {
        repo.requireLock(before.id());
        checkpoints.stopWatching(before);
        boolean commit = run.autoCommit() && repo.attempt(before.id()).verifiedStatus() != VerifiedStatus.FAILED;
        Log.failures("close the attempts that it opened", () -> sides.close(caller, before, commit));
        namer.nameAfterWork(caller, before.id());
        Log.failures("tidy up after a question", () -> tidyUpQuestion(before, run));
        Log.failures("tell of the end of a run", () -> notices.afterRun(caller, run));
    }

    /** The part that locks other attempts, and so comes once this one has been released. */
    void afterRelease(Caller caller, String attemptId) {
        Log.failures("restack", () -> stacks.afterRun(caller, attemptId));
    }

    private void tidyUpQuestion(Attempt before, RunTable.Run run) {
        Attempt attempt = repo.attempt(before.id());
        // A worktree that came back from the trash may have the only copy of an earlier run's ignored files.
        boolean freshAndRemoved = run.ownsWorkspace()
                && before.workspacePresent()
                && before.trashPath() == null
                && !attempt.workspacePresent();
        if ((freshAndRemoved || attempt.isInPlace())
                && !run.adapter().equals(adapters.shell().name())
                && repo.store().read(tx -> onlyAnswered(tx, attempt))
                && guard.dropIfUntouched(attempt, Instant.ofEpochMilli(run.startedMs()))) {
            repo.store().update(tx -> tx.attempt(attempt.id()).question().save());
        }
    }

    /** A task with a title of its own, and a failure, are worth remembering even if they changed nothing. */
    private static boolean onlyAnswered(Transaction tx, Attempt attempt) {
        return (Objects.equals(attempt.resultExitCode(), 0)
                        || tx.attempts().verdict(attempt.id()).interrupted())
                && attempt.resultPromotionOid() == null
                && tx.links().openedBy(attempt.id()).isEmpty()
                && tx.evidence().files(attempt.id(), FileKind.CHANGED).isEmpty()
                && tx.intents().isUntitled(attempt.intentId())
                && tx.attempts().ofIntent(attempt.intentId()).size() == 1
                && tx.subtasks().ofAttempt(attempt.id()).isEmpty()
                && tx.checkpoints().of(attempt.id()).stream()
                        .noneMatch(checkpoint -> checkpoint.credit().author() == Blame.Origin.AGENT);
    }
}
