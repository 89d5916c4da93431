package dev.ait.daemon.swarm.turn;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Hands runs that have been prepared for one launcher to another, which outlives the caller, and waits for runs to end. */
public final class DetachedRuns {
    private static final Duration POLL = Duration.ofMillis(100);

    private final Repo repo;
    private final TurnRunner turns;

    /** A program's environment can hold secrets, so it waits for its launcher in memory. */
    private final Map<String, RunStarter.Started> offered = new ConcurrentHashMap<>();

    public DetachedRuns(Repo repo, TurnRunner turns) {
        this.repo = repo;
        this.turns = turns;
    }

    /** Returns once the program has started. */
    public void detach(Caller caller, RunStarter.Started started) {
        String runId = requireNonNull(started.runId());
        offered.put(runId, started);
        try {
            LiveOutput output =
                    turns.follow(caller, started.attempt().id(), DetachedLaunchers.startRun(repo, caller, runId));
            while (!output.hasEnded()
                    && Disk.read(repo.layout().runLock(runId))
                            .filter(String::isBlank)
                            .isPresent()) {
                Pause.until(output::hasEnded, POLL);
            }
            if (offered.containsKey(runId)) {
                throw new AitException(
                                ErrorCode.INTERNAL,
                                "the run did not start: "
                                        + String.join(" ", output.since(0).lines()))
                        .hint("try it without --detach");
            }
        } finally {
            offered.remove(runId);
        }
    }

    /** Called by the launcher that {@link #detach} has started. */
    public RunStarter.Started take(String runId) {
        return Optional.ofNullable(offered.remove(runId))
                .orElseThrow(
                        () -> new AitException(ErrorCode.NOT_FOUND, "no run %s waits for a launcher".formatted(runId)));
    }

    /** Whether the attempt has a run, or a swarm that is still checking, reviewing or retrying it. */
    public boolean isBusy(String attemptId) {
        return OutputFollower.isBusy(repo, attemptId);
    }
}
