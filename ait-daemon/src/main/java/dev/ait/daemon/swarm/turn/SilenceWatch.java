package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Tells when the agent of one run has hung: it has hooks, is in no tool call, and has long reported and printed nothing. */
final class SilenceWatch {
    /** How the reason begins for which such a run is ended. */
    static final String REASON = "was silent for";

    private static final Duration OUTPUT_RECORDING_GAP = Duration.ofSeconds(20);

    private final Repo repo;
    private final RunTable.Run run;
    private final LiveOutput output;
    private final BooleanSupplier inToolCall;
    private final long limitMinutes;

    /** A new daemon does not know of calls that began before it, so it counts from its own start. */
    private Instant lastBusy;

    private long linesSeen;
    private TimeLimit nextRecording = TimeLimit.of(OUTPUT_RECORDING_GAP);

    /** With a limit of 0, no silence is too long. */
    SilenceWatch(Repo repo, RunTable.Run run, LiveOutput output, BooleanSupplier inToolCall, long limitMinutes) {
        this.repo = repo;
        this.run = run;
        this.output = output;
        this.inToolCall = inToolCall;
        this.limitMinutes = limitMinutes;
        this.lastBusy = repo.clock().instant();
    }

    /** Call it often. Returns the reason to end the run, once there is one. */
    Optional<String> poll() {
        Instant now = repo.clock().instant();
        long lines = output.since(Long.MAX_VALUE).next();
        if (lines > linesSeen && nextRecording.hasPassed()) {
            linesSeen = lines;
            nextRecording = TimeLimit.of(OUTPUT_RECORDING_GAP);
            repo.store().update(tx -> tx.attempt(run.attemptId()).heartbeat(now).save());
        }
        if (inToolCall.getAsBoolean()) {
            lastBusy = now;
        }
        return isLongAgo(lastBusy, now) && hasHung(now)
                ? Optional.of("%s %d min".formatted(REASON, limitMinutes))
                : Optional.empty();
    }

    private boolean hasHung(Instant now) {
        String heard = repo.attempt(run.attemptId()).heartbeatAt();
        // Only a hook reports a prompt while the run is under way.
        return heard != null
                && isLongAgo(Instant.parse(heard), now)
                && !repo.store()
                        .read(tx -> tx.evidence().prompts(run.attemptId(), run.startedMs(), Long.MAX_VALUE))
                        .isEmpty();
    }

    private boolean isLongAgo(Instant then, Instant now) {
        return limitMinutes > 0 && Duration.between(then, now).toMinutes() >= limitMinutes;
    }
}
