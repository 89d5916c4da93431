package dev.ait.daemon.swarm.turn;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.TurnTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.Named;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Runs the turns of subtasks, and tries one again after a rate limit, an overloaded API, a long silence or the loss of its
 * process. The wait counts from the stored end of the run, so a new daemon keeps to it.
 */
public final class SubtaskTurns {
    private static final Duration POLL = Duration.ofMillis(400);
    private static final long MAX_WAIT_SECONDS = 30 * 60;
    private static final int MAX_DOUBLINGS = 12;
    private static final int MAX_THROTTLES = 256;

    private static final String GO_ON =
            "\n\nAn earlier run at this was cut short. What it did is still in this directory, so go on from there.";

    private final Repo repo;
    private final TurnRunner turns;
    private final LruCache<List<String>, Throttle> throttles = new LruCache<>(MAX_THROTTLES);

    /** What a turn is for. It is part of the turn's id. */
    public enum Purpose implements Named {
        WORK,
        /** Makes a failing check pass. */
        FIX,
        REVIEW,
        REVISE,
        /** Mends what the merge queue has found. */
        REPAIR
    }

    /** The turn with this number, among a subtask's turns for one purpose. */
    public record Key(SubtaskTable.Row task, Purpose purpose, int number) {
        public String id() {
            return TurnTable.prefix(task) + purpose.text() + "/" + number;
        }
    }

    public SubtaskTurns(Repo repo, TurnRunner turns) {
        this.repo = repo;
        this.turns = turns;
    }

    public Optional<TurnTable.Row> find(Key key) {
        return turns.find(key.id());
    }

    /** Has the subtask's agent take a turn, unless it has, and returns its answer. Throws {@link SubtaskEndedException}. */
    public String run(Caller caller, Swarm.Options limits, Key key, String attemptId, Supplier<String> prompt) {
        if (find(key).isEmpty()) {
            turns.store(caller, key.id(), attemptId, key.task().agent(), prompt.get());
        }
        return await(caller, limits, key);
    }

    /** Like {@link #run}, for a turn that is already stored. */
    public String await(Caller caller, Swarm.Options limits, Key key) {
        Config config = Config.load(repo.layout(), caller);
        long allowed = config.value(ConfigKeys.SWARM_RETRIES);
        while (true) {
            TurnTable.Row turn = find(key).orElseThrow();
            Throttle throttle = throttle(key.task().swarmId(), turn.agent());
            if (turn.runId() != null) {
                throttle.enter();
            } else {
                waitFor(
                        caller,
                        key,
                        "waits, as %s is rate-limited".formatted(turn.agent()),
                        () -> throttle.tryEnter(repo.clock().millis()));
            }
            int retries = repo.store()
                    .read(tx -> tx.turns().startingWith(key.id() + "/retry/"))
                    .size();
            long waitSeconds = Math.min(
                    MAX_WAIT_SECONDS,
                    Math.min(MAX_WAIT_SECONDS, config.value(ConfigKeys.SWARM_RETRY_SECONDS))
                            << Math.min(retries, MAX_DOUBLINGS));
            String reason;
            try {
                String answer = turns.await(caller, key.id(), limits);
                throttle.speedUp();
                return answer;
            } catch (SubtaskEndedException ended) {
                reason = ended.reason();
                TurnTable.Row failed = find(key).orElseThrow();
                if (failed.runId() != null && failed.stopReason() == null && FailureCause.isOverload(reason)) {
                    throttle.slowDown(endOf(failed) + waitSeconds * 1000);
                } else if (wasLost(failed)) {
                    waitSeconds = 0;
                } else {
                    throw ended;
                }
            } finally {
                throttle.leave();
            }
            if (retries >= allowed) {
                throw new SubtaskEndedException(
                        Subtask.State.FAILED,
                        retries == 0 ? reason : "after %d tries, %s".formatted(retries + 1, reason));
            }
            TurnTable.Row failed = find(key).orElseThrow();
            long dueMs = endOf(failed) + waitSeconds * 1000;
            waitFor(
                    caller,
                    key,
                    "retry %d of %d after %d s: %s".formatted(retries + 1, allowed, waitSeconds, reason),
                    () -> repo.clock().millis() >= dueMs);
            String warning = "trying again, as " + reason;
            repo.store().update(tx -> {
                tx.evidence().log(failed.attemptId(), Observation.Kind.WARNING, warning);
                repeat(tx, failed, "/retry/" + (retries + 1));
            });
        }
    }

    /** Keeps a failed turn under a longer id, and stores a new one in its place. */
    static void repeat(Transaction tx, TurnTable.Row turn, String suffix) {
        tx.turns().rename(turn.id(), turn.id() + suffix);
        tx.turns()
                .insert(
                        turn.id(),
                        turn.attemptId(),
                        turn.agent(),
                        turn.prompt().endsWith(GO_ON) ? turn.prompt() : turn.prompt() + GO_ON);
    }

    /** Whether the run hung, or died with its launcher as in a reboot. */
    private static boolean wasLost(TurnTable.Row turn) {
        return turn.stopReason() == null
                ? turn.runId() != null && turn.exitCode() == null
                : turn.stopReason().startsWith(SilenceWatch.REASON);
    }

    private long endOf(TurnTable.Row turn) {
        return repo.store()
                .read(tx -> tx.runs().find(requireNonNull(turn.runId())))
                .map(RunTable.Run::endedMs)
                .orElse(0L);
    }

    /** The status gives the remark for as long as the wait lasts. */
    private void waitFor(Caller caller, Key key, String remark, BooleanSupplier ready) {
        if (ready.getAsBoolean()) {
            return;
        }
        String before =
                repo.store().read(tx -> tx.subtasks().reload(key.task())).reason();
        repo.store().update(tx -> tx.subtasks().setReason(key.task(), remark));
        caller.user().progress(remark);
        try {
            while (!ready.getAsBoolean()) {
                if (caller.user().hasLeft()) {
                    throw new SubtaskEndedException(
                            Subtask.State.STOPPED, "it was stopped while it waited for a rate limit");
                }
                Pause.of(POLL);
            }
        } finally {
            repo.store()
                    .update(tx -> tx.subtasks()
                            .setReason(key.task(), key.task().state().hasEnded() ? before : null));
        }
    }

    private synchronized Throttle throttle(String swarmId, String agent) {
        return throttles.get(List.of(swarmId, agent), Throttle::new);
    }
}
