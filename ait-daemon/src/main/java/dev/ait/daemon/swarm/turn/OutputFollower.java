package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.TimelineEntry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Streams an attempt's output and tool calls to a listener. */
public final class OutputFollower {
    private static final Duration POLL = Duration.ofMillis(200);

    private final Repo repo;
    private final AttemptReader reader;
    private final TurnRunner turns;

    public OutputFollower(Repo repo, AttemptReader reader, TurnRunner turns) {
        this.repo = repo;
        this.reader = reader;
        this.turns = turns;
    }

    /**
     * Returns once the attempt has no run and no active subtask. The output of a run in the user's own terminal arrives
     * only after that run has ended.
     */
    public void follow(
            String attemptId, BooleanSupplier stop, Consumer<String> lines, Consumer<TimelineEntry> toolCalls) {
        String recorded = "";
        // A killed run can be closed before its launcher has stored the output that was already shown live.
        List<String> shownLive = new ArrayList<>();
        int events = reader.timeline(attemptId).size();
        for (boolean more = true; more && !stop.getAsBoolean(); Pause.of(POLL)) {
            more = isBusy(repo, attemptId);
            String now = reader.logs(attemptId).output();
            (now.startsWith(recorded) ? now.substring(recorded.length()) : now)
                    .lines()
                    .filter(line -> !shownLive.remove(line))
                    .forEach(lines);
            recorded = now;
            events = emitToolCalls(attemptId, events, toolCalls);
            Optional<LiveOutput> live = turns.output(attemptId).filter(output -> isRunning(attemptId));
            long position = 0;
            for (boolean open = live.isPresent(); open && !stop.getAsBoolean(); Pause.of(POLL)) {
                open = turns.output(attemptId).equals(live);
                LiveOutput.Part part = live.orElseThrow().since(position);
                part.lines().forEach(lines);
                shownLive.addAll(part.lines());
                position = part.next();
                events = emitToolCalls(attemptId, events, toolCalls);
            }
            String stored = live.isPresent() ? reader.logs(attemptId).output() : recorded;
            if (!stored.equals(recorded)) {
                recorded = stored;
                shownLive.clear();
            }
        }
    }

    private boolean isRunning(String attemptId) {
        return repo.attempt(attemptId).reportedStatus() == ReportedStatus.RUNNING;
    }

    static boolean isBusy(Repo repo, String attemptId) {
        return repo.attempt(attemptId).reportedStatus() == ReportedStatus.RUNNING
                || repo.store()
                        .read(tx -> tx.subtasks().ofAttempt(attemptId))
                        .filter(task -> !task.state().hasEnded())
                        .isPresent();
    }

    private int emitToolCalls(String attemptId, int seen, Consumer<TimelineEntry> toolCalls) {
        List<TimelineEntry> all = reader.timeline(attemptId);
        all.stream().skip(seen).filter(entry -> entry.category() != null).forEach(toolCalls);
        return all.size();
    }
}
