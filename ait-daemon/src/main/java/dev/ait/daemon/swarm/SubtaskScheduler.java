package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.agent.notify.Notice;
import dev.ait.daemon.agent.notify.Notifier;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.daemon.swarm.turn.SubtaskRevival;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.daemon.swarm.turn.UnattendedChannel;
import dev.ait.daemon.swarm.work.SubtaskWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Starts each subtask once its prerequisites are done and a slot is free, and finishes the swarm when all have ended.
 * Its state is in the database, and the swarm's keeper process supplies the environment with each call, so a new daemon
 * continues where the previous one stopped.
 */
public final class SubtaskScheduler {
    /** How long one call schedules for. It is short, so that a call never delays the daemon's shutdown. */
    private static final Duration SLICE = Duration.ofSeconds(3);

    private static final Duration POLL = Duration.ofMillis(500);

    private final Repo repo;
    private final SwarmReader swarms;
    private final SubtaskWorker worker;
    private final MergeQueue queue;
    private final Executor background;
    private final Set<String> running = new HashSet<>();
    private final AtomicLong finished = new AtomicLong();

    public SubtaskScheduler(
            Repo repo, SwarmReader swarms, SubtaskWorker worker, MergeQueue queue, Executor background) {
        this.repo = repo;
        this.swarms = swarms;
        this.worker = worker;
        this.queue = queue;
        this.background = background;
    }

    /** Schedules the swarm's subtasks for a few seconds, and returns whether the swarm has ended. */
    public boolean schedule(Caller keeper, String id) {
        repo.store().update(tx -> tx.swarms().heartbeat(id));
        Caller caller = UnattendedChannel.of(keeper, () -> row(id).state() == Swarm.State.STOPPING);
        for (TimeLimit slice = TimeLimit.of(SLICE); !slice.hasPassed(); ) {
            long seen = finished.get();
            if (step(caller, id)) {
                return true;
            }
            Pause.until(() -> finished.get() != seen, POLL);
        }
        return false;
    }

    private synchronized boolean step(Caller caller, String id) {
        SwarmTable.Row swarm = row(id);
        if (swarm.state().hasEnded()) {
            return true;
        }
        if (running.contains(id)) {
            return false;
        }
        if (swarm.state() == Swarm.State.RUNNING) {
            SubtaskRevival.settle(repo.store(), id);
        }
        Map<String, Subtask.State> states = new HashMap<>();
        List<SubtaskTable.Row> tasks = repo.store().read(tx -> tx.subtasks().of(id));
        long free = swarm.options().maxAgents()
                - tasks.stream().filter(task -> task.state().isActive()).count();
        for (SubtaskTable.Row task : tasks) {
            Subtask.State state =
                    task.state() == Subtask.State.WAITING ? nextState(swarm, task, states, free > 0) : task.state();
            free -= state.isActive() && !task.state().isActive() ? 1 : 0;
            states.put(task.id(), state);
            if (state.isActive()) {
                start(id + "/" + task.id(), () -> worker.run(caller, swarm, task));
            }
        }
        if (states.values().stream().allMatch(Subtask.State::hasEnded)) {
            start(id, () -> conclude(caller, swarm));
        }
        return false;
    }

    /** Stores and returns the next state of a waiting subtask. {@code states} must contain all of its prerequisites. */
    private Subtask.State nextState(
            SwarmTable.Row swarm, SubtaskTable.Row task, Map<String, Subtask.State> states, boolean hasFreeSlot) {
        List<String> missing = task.step().dependsOn().stream()
                .filter(id -> !requireNonNull(states.get(id)).hasResult())
                .toList();
        List<String> lost = missing.stream()
                .filter(id -> requireNonNull(states.get(id)).hasEnded())
                .toList();
        if (swarm.state() == Swarm.State.STOPPING) {
            return set(task, Subtask.State.STOPPED, "the swarm was stopped before it began");
        } else if (!lost.isEmpty()) {
            return set(task, Subtask.State.BLOCKED, "it needs the result of " + Texts.some(lost));
        }
        return missing.isEmpty() && hasFreeSlot ? set(task, Subtask.State.WORKING, null) : Subtask.State.WAITING;
    }

    private Subtask.State set(SubtaskTable.Row task, Subtask.State state, @Nullable String reason) {
        repo.store().update(tx -> tx.subtasks().setState(task, state, reason));
        return state;
    }

    private void conclude(Caller caller, SwarmTable.Row swarm) {
        String problem;
        try {
            problem = rankAndMerge(caller, swarm).orElse(null);
        } catch (RuntimeException e) {
            Log.error("cannot conclude swarm " + swarm.id(), e);
            problem = e instanceof AitException ? e.getMessage() : "ait has a bug: " + e;
        }
        String stored = problem == null ? null : repo.redactor(caller).redact(problem);
        repo.store().update(tx -> {
            // A subtask that was added or resumed meanwhile keeps the swarm going.
            if (tx.subtasks().of(swarm.id()).stream()
                    .allMatch(task -> task.state().hasEnded())) {
                boolean stopped = tx.swarms().get(swarm.id()).state() == Swarm.State.STOPPING;
                tx.swarms().setState(swarm.id(), stopped ? Swarm.State.STOPPED : Swarm.State.FINISHED, stored);
            }
        });
        Swarm ended = swarms.get(swarm.id());
        if (ended.state() == Swarm.State.FINISHED) {
            new Notifier(repo.layout()).send(caller, Notice.of(ended));
        }
    }

    private Optional<String> rankAndMerge(Caller caller, SwarmTable.Row swarm) {
        if (swarm.kind() == Swarm.Kind.BEST_OF && swarm.ranking().isEmpty()) {
            List<Swarm.Rank> ranking =
                    BestOfRanker.rank(repo, caller, swarms.get(swarm.id()).subtasks());
            repo.store().update(tx -> tx.swarms().setRanking(swarm.id(), ranking));
        }
        if (!swarm.options().autoMerge()
                || caller.user().hasLeft()
                || swarms.get(swarm.id()).mergeQueue().isEmpty()) {
            return Optional.empty();
        }
        return queue.merge(caller, swarm.id(), MergeQueue.Options.DEFAULT).complete()
                ? Optional.empty()
                : Optional.of("not all of it has landed");
    }

    /**
     * Runs the work in the background unless it is already running. Its key is removed from {@link #running} only
     * between steps. Otherwise a step could read a subtask's old state, find its key gone, and start it again.
     */
    private void start(String key, Runnable work) {
        if (running.add(key)) {
            background.execute(() -> {
                try {
                    Log.failures("conduct " + key, work);
                } finally {
                    release(key);
                }
            });
        }
    }

    private synchronized void release(String key) {
        running.remove(key);
        finished.incrementAndGet();
    }

    private SwarmTable.Row row(String id) {
        return repo.store().read(tx -> tx.swarms().get(id));
    }
}
