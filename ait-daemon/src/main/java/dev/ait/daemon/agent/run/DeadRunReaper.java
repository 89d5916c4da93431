package dev.ait.daemon.agent.run;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Finishes the runs of agents that have gone: those whose lock is free, and harnesses whose heartbeats have stopped.
 */
public final class DeadRunReaper {
    private final Repo repo;
    private final RunLiveness liveness;
    private final RunFinisher finisher;

    private final AttemptRefresher refresher;

    public DeadRunReaper(Repo repo, RunLiveness liveness, RunFinisher finisher, AttemptRefresher refresher) {
        this.repo = repo;
        this.liveness = liveness;
        this.finisher = finisher;

        this.refresher = refresher;
    }

    /** Returns whether anything was running. */
    public boolean sweep(Caller caller, Duration silence) {
        List<Attempt> running = repo.store().read(tx -> tx.attempts().running());
        String cutoff = Times.text(repo.clock().instant().minus(silence));
        for (Attempt attempt : running) {
            Log.failures(
                    "check on " + attempt.id(),
                    () -> repo.ifAttemptIdle(attempt.id(), idle -> check(caller, idle, cutoff)));
        }
        return !running.isEmpty();
    }

    private void check(Caller caller, Attempt attempt, String cutoff) {
        Optional<RunTable.Run> last = repo.store().read(tx -> tx.runs().latest(attempt.id()));
        if (last.isPresent() && last.get().endedMs() == null) {
            liveness.closeIfAbandoned(caller, attempt).ifPresent(run -> finisher.finishAbandoned(caller, run));
        } else if (last.isPresent()
                && last.get().detached()
                && repo.store().read(tx -> RunLiveness.hasAnswered(tx, last.get()))) {
            finisher.finishTurn(caller, last.get());
        } else if (isSilent(attempt, cutoff)) {
            Log.failures("save the work of " + attempt.id(), () -> refresher.checkpointAndRefresh(caller, attempt));
            repo.store().update(tx -> {
                // A heartbeat may have come meanwhile.
                if (isSilent(tx.attempts().get(attempt.id()), cutoff)) {
                    tx.attempt(attempt.id())
                            .ended(ReportedStatus.CRASHED, null, tx.now())
                            .save();
                    AttemptRefresher.updateStatus(tx, attempt.id());
                }
            });
        }
    }

    private static boolean isSilent(Attempt attempt, String cutoff) {
        return attempt.reportedStatus() == ReportedStatus.RUNNING
                && requireNonNullElse(attempt.heartbeatAt(), attempt.startedAt())
                                .compareTo(cutoff)
                        < 0;
    }
}
