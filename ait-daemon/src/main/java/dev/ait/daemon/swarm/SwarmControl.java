package dev.ait.daemon.swarm;

import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.swarm.turn.DetachedLaunchers;
import dev.ait.daemon.swarm.turn.SubtaskRevival;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.daemon.swarm.work.ReadinessCheck;
import dev.ait.daemon.swarm.work.SwarmAttempts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmCleanup;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Stops, resumes and cleans up swarms. */
public final class SwarmControl {
    private final Repo repo;
    private final SwarmReader swarms;
    private final SubtaskScheduler scheduler;
    private final RunLiveness liveness;
    private final SwarmAttempts attempts;
    private final UndoRecorder recorder;
    private final ReadinessCheck readiness;

    public SwarmControl(
            Repo repo,
            SwarmReader swarms,
            SubtaskScheduler scheduler,
            RunLiveness liveness,
            SwarmAttempts attempts,
            UndoRecorder recorder,
            ReadinessCheck readiness) {
        this.readiness = readiness;
        this.repo = repo;
        this.swarms = swarms;
        this.scheduler = scheduler;
        this.liveness = liveness;
        this.attempts = attempts;
        this.recorder = recorder;
    }

    /**
     * Stops the swarm's agents and keeps their work. It runs the scheduler itself, since the swarm's keeper process may
     * be gone.
     */
    public Swarm stop(Caller caller, String id) {
        repo.store().update(tx -> {
            if (!tx.swarms().get(id).state().hasEnded()) {
                tx.swarms().setState(id, Swarm.State.STOPPING, null);
            }
        });
        boolean ended = false;
        while (!ended && !caller.user().hasLeft()) {
            ended = scheduler.schedule(caller, id);
        }
        return swarms.get(id);
    }

    /** Runs what was stopped, failed or blocked, from where it was, and starts a new keeper process with the caller's environment. It is harmless if the old one still runs. */
    public Swarm resume(Caller caller, Swarm swarm) {
        SwarmAttempts.requireSandboxIfWanted(repo, caller, swarm);
        readiness.approveHooks(caller);
        revive(swarm);
        DetachedLaunchers.startKeeper(repo, caller, swarm.id());
        return swarms.get(swarm.id());
    }

    /**
     * After a run of the user's: if that has finished a subtask of a swarm that has ended, starts the subtasks that waited
     * only for it. Other failures are left alone, and so is a swarm that the user stopped.
     */
    public void freeDependants(Caller caller, String attemptId) {
        SubtaskTable.Row finished = repo.store()
                .read(tx ->
                        tx.subtasks().ofAttempt(attemptId).filter(task -> SubtaskRevival.wasFinishedByUser(tx, task)))
                .orElse(null);
        if (finished == null) {
            return;
        }
        Swarm swarm = swarms.get(finished.swarmId());
        Set<String> done = swarm.subtasks().stream()
                .filter(task -> task.state().hasResult() || task.id().equals(finished.id()))
                .map(Subtask::id)
                .collect(Collectors.toSet());
        List<String> freed = swarm.subtasks().stream()
                .filter(task -> task.state() == Subtask.State.BLOCKED
                        && task.dependsOn().contains(finished.id())
                        && done.containsAll(task.dependsOn()))
                .map(Subtask::id)
                .toList();
        if (swarm.state() == Swarm.State.FINISHED && !freed.isEmpty()) {
            try {
                SwarmAttempts.requireSandboxIfWanted(repo, caller, swarm);
                readiness.approveHooks(caller);
                repo.store().update(tx -> {
                    tx.swarms().setLastMerge(swarm.id(), List.of());
                    tx.swarms().setState(swarm.id(), Swarm.State.RUNNING, null);
                    tx.swarms().heartbeat(swarm.id());
                });
                DetachedLaunchers.startKeeper(repo, caller, swarm.id());
                caller.user()
                        .progress("that finishes %s, so the swarm goes on with %s"
                                .formatted(finished.id(), Texts.some(freed)));
                caller.user().hint("ait swarm status --watch " + swarm.name());
                return;
            } catch (AitException e) {
                caller.user().warn("the swarm cannot go on: " + e.getMessage());
            }
        }
        if (swarm.state().hasEnded() && swarm.kind() != Swarm.Kind.BEST_OF) {
            boolean more =
                    swarm.subtasks().stream().anyMatch(task -> !task.state().hasResult());
            caller.user()
                    .progress("that finishes %s; %s %s"
                            .formatted(
                                    finished.id(),
                                    more
                                            ? "to go on with the rest: ait swarm resume"
                                            : "to land the swarm's work: ait swarm merge",
                                    swarm.name()));
        }
    }

    void revive(Swarm swarm) {
        if (swarm.kind() == Swarm.Kind.BEST_OF
                && swarm.state().hasEnded()
                && swarm.subtasks().stream().anyMatch(task -> task.state() == Subtask.State.MERGED)) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, swarm.name() + " has ended, and one of its attempts has landed")
                    .hint("to discard the others: ait swarm clean " + swarm.name());
        }
        repo.store().update(tx -> {
            Swarm.State state = tx.swarms().get(swarm.id()).state();
            if (state != Swarm.State.STOPPING && SubtaskRevival.reviveAll(tx, swarm.id())) {
                tx.swarms().setRanking(swarm.id(), List.of());
                tx.swarms().setLastMerge(swarm.id(), List.of());
                tx.swarms().setState(swarm.id(), Swarm.State.RUNNING, null);
            } else if (state.hasEnded()) {
                throw new AitException(
                                ErrorCode.WRONG_STATE, swarm.name() + " has ended, and has nothing to go on with")
                        .hint("'ait swarm add' gives it more to do, and 'ait attempt resume' goes on with one attempt");
            }
            tx.swarms().heartbeat(swarm.id());
        });
    }

    /** Discards the attempts that still have a worktree. */
    public SwarmCleanup clean(Caller caller, Swarm swarm, boolean keepBranches) {
        if (!swarm.state().hasEnded()) {
            throw new AitException(ErrorCode.BUSY, swarm.name() + " is still running")
                    .hint("stop it first, or pass --force");
        }
        List<String> ids = swarm.subtasks().stream()
                .map(Subtask::attemptId)
                .filter(Objects::nonNull)
                .filter(id -> repo.attempt(id).workspacePresent())
                .toList();
        if (!ids.isEmpty()) {
            repo.withAttempts(ids, () -> {
                ids.forEach(id -> liveness.requireIdle(caller, repo.attempt(id)));
                recorder.record(
                        caller,
                        "discard",
                        "clean the swarm " + swarm.name(),
                        ids,
                        () -> ids.forEach(id -> attempts.discard(caller, id)));
                return true;
            });
        }
        List<Attempt> removed = ids.stream().map(repo::attempt).toList();
        List<Attempt> kept = removed.stream()
                .filter(attempt -> keepBranches && attempt.verifiedStatus() != VerifiedStatus.PROMOTED)
                .toList();
        Refs refs = repo.git(caller).refs();
        kept.stream()
                .filter(attempt -> refs.branchTip(attempt.branch()).isEmpty())
                .forEach(attempt ->
                        refs.move(Refs.HEADS + attempt.branch(), null, attempt.headOid(), "ait: keep the branch"));
        return new SwarmCleanup(
                swarm.id(),
                removed.stream().map(Attempt::name).toList(),
                kept.stream().map(Attempt::branch).toList());
    }
}
