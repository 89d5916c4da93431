package dev.ait.daemon.attempt.apply;

import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.schema.AitException;
import dev.ait.schema.result.ApplyResult;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Carries out {@code ait apply --follow}. All that it applies is one entry of the history, where that can be. */
public final class ApplyFollower {
    private static final Duration POLL = Duration.ofMillis(50);

    /** An agent without hooks makes no checkpoints, so the files are also read this often. */
    private static final Duration RESCAN = Duration.ofSeconds(1);

    private final Repo repo;
    private final Applier applier;
    private final AttemptReader reader;

    public ApplyFollower(Repo repo, Applier applier, AttemptReader reader) {
        this.repo = repo;
        this.applier = applier;
        this.reader = reader;
    }

    /**
     * Applies the attempt after each of its edits, until its agent has ended or {@code stop} says so. A conflict is a
     * warning while the agent may still resolve it, and an error at the end.
     */
    public void follow(Caller caller, String attemptId, BooleanSupplier stop, Consumer<ApplyResult> onApplied) {
        Attempt first = repo.attempt(attemptId);
        AttemptWorktrees.requireIsolated(first);
        applier.checkoutFor(caller, first);
        long since = newestEntry();
        Runnable apply = () -> Optional.of(applier.apply(caller, attemptId, entry -> entry.number() > since))
                .filter(result -> !result.files().isEmpty())
                .ifPresent(onApplied);
        String applied = null;
        String problem = null;
        while (isAtWork(attemptId) && !stop.getAsBoolean()) {
            Optional<String> checkpoint = lastCheckpoint(attemptId);
            try {
                String files =
                        reader.readOnlySpan(caller, repo.attempt(attemptId)).tree();
                if (!files.equals(applied)) {
                    apply.run();
                    applied = files;
                    problem = null;
                }
            } catch (AitException e) {
                if (!Objects.equals(e.getMessage(), problem) && isAtWork(attemptId)) {
                    caller.user().warn(e.getMessage() + "; nothing is applied until that is over");
                }
                problem = e.getMessage();
            }
            TimeLimit rescan = TimeLimit.of(RESCAN);
            while (!rescan.hasPassed()
                    && checkpoint.equals(lastCheckpoint(attemptId))
                    && isAtWork(attemptId)
                    && !stop.getAsBoolean()) {
                Pause.of(POLL);
            }
        }
        if (!stop.getAsBoolean() && !repo.attempt(attemptId).verifiedStatus().isDecided()) {
            apply.run();
        }
    }

    private boolean isAtWork(String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        return attempt.workspacePresent()
                && (Set.of(ReportedStatus.CREATED, ReportedStatus.RUNNING).contains(attempt.reportedStatus())
                        || repo.store()
                                .read(tx -> tx.runs().unfinished(attemptId))
                                .isPresent());
    }

    private Optional<String> lastCheckpoint(String attemptId) {
        return repo.store().read(tx -> tx.checkpoints().latest(attemptId)).map(CheckpointTable.Checkpoint::oid);
    }

    private long newestEntry() {
        return repo.store()
                .read(tx -> tx.history().newest())
                .map(row -> row.entry().number())
                .orElse(0L);
    }
}
