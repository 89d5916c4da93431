package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable.Run;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;

/** Tells whether a run is still going, and closes a run whose launcher and program have both died. */
public final class RunLiveness {
    /** The time that a launcher is allowed between the daemon's answer and acquiring the run's lock file. */
    private static final Duration START_GRACE = Duration.ofSeconds(10);

    private final Repo repo;
    private final AttemptRefresher refresher;

    public RunLiveness(Repo repo, AttemptRefresher refresher) {
        this.repo = repo;
        this.refresher = refresher;
    }

    public Optional<Run> liveRun(String attemptId) {
        return repo.store().read(tx -> tx.runs().unfinished(attemptId)).filter(this::isLive);
    }

    /** Throws if a program is running in the attempt. Otherwise closes any abandoned run and returns the record. */
    public Attempt requireIdle(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        if (liveRun(attempt.id()).isPresent()) {
            throw new AitException(
                            ErrorCode.BUSY, "%s is still running in %s".formatted(attempt.agentId(), attempt.name()))
                    .hint("exit it first, or end it with: ait attempt kill " + attempt.name());
        }
        closeIfAbandoned(caller, attempt);
        return repo.attempt(attempt.id());
    }

    /**
     * As {@link #requireIdle}, but also accepts an agent that waits for its next prompt, or that is itself the caller. A
     * swarm's agent is never accepted, as the swarm decides what becomes of its work.
     */
    public Attempt requireBetweenTurns(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        Run run = liveRun(attempt.id()).orElse(null);
        // A sandbox or a host has its own copy of the branch until its run ends.
        if (run == null
                || HostPolicy.isHosted(repo.layout(), attempt.id())
                || SandboxPolicy.isSandboxed(repo, attempt)
                || repo.store().read(tx -> tx.turns().ofRun(run.id())).isPresent()) {
            return requireIdle(caller, attempt);
        }
        if (!caller.variable(Caller.ATTEMPT_VARIABLE).equals(Optional.of(attempt.id()))
                && !repo.store().read(tx -> awaitsPrompt(tx, run))) {
            throw new AitException(
                            ErrorCode.BUSY, "%s is still running in %s".formatted(attempt.agentId(), attempt.name()))
                    .hint("wait for the end of its turn, run this from inside the agent, or end it first");
        }
        return repo.attempt(attempt.id());
    }

    /** Whether the agent's last report was the end of a turn, or the start of a conversation that has no prompt yet. */
    private static boolean awaitsPrompt(Transaction tx, Run run) {
        return hasAnswered(tx, run)
                || (run.prompt() == null
                        && isLatest(tx, run, Observation.Kind.STARTED, Observation.Kind.PROMPT, Observation.Kind.TOOL)
                        && isLatest(tx, run, Observation.Kind.SESSION, Observation.Kind.STARTED));
    }

    /** Whether the agent's latest recorded activity is the end of a turn. */
    public static boolean hasAnswered(Transaction tx, Run run) {
        return isLatest(
                tx,
                run,
                Observation.Kind.ANSWER,
                Observation.Kind.STARTED,
                Observation.Kind.PROMPT,
                Observation.Kind.TOOL);
    }

    private static boolean isLatest(Transaction tx, Run run, Observation.Kind kind, Observation.Kind... others) {
        return tx.overview()
                .latest(run.attemptId(), EnumSet.of(kind, others))
                .filter(last -> last.kind() == kind)
                .isPresent();
    }

    /** If the attempt's run died without a report, checkpoints its work, marks it as crashed and returns it. */
    public Optional<Run> closeIfAbandoned(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        Optional<Run> abandoned =
                repo.store().read(tx -> tx.runs().unfinished(attempt.id())).filter(run -> !isLive(run));
        abandoned.ifPresent(run -> {
            Log.failures(
                    "fetch the commits of " + attempt.id(), () -> SandboxPolicy.bringBack(caller, attempt, run.id()));
            Log.failures("save the work of " + attempt.id(), () -> refresher.checkpointAndRefresh(caller, attempt));
            repo.store().update(tx -> {
                tx.runs().end(run.id(), null, tx.now());
                tx.evidence().log(attempt.id(), Observation.Kind.FINISHED, "the run ended without a report");
                tx.attempt(attempt.id())
                        .ended(ReportedStatus.CRASHED, null, tx.now())
                        .interrupted(true)
                        .save();
                AttemptRefresher.updateStatus(tx, attempt.id());
            });
            Disk.delete(repo.layout().runLock(run.id()));
        });
        return abandoned;
    }

    /** Synchronized because POSIX file locks belong to the whole process, not to a thread. */
    private synchronized boolean isLive(Run run) {
        Path lock = repo.layout().runLock(run.id());
        String pid = Disk.read(lock).orElse("").strip();
        if (!pid.matches("[0-9]{1,10}")) {
            return repo.clock().millis() - run.startedMs() < START_GRACE.toMillis();
        }
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.READ)) {
            if (channel.tryLock(0, Long.MAX_VALUE, true) == null) {
                return true;
            }
            // The launcher is dead, but its program may still run. A process that started after the lock file was
            // written is an unrelated one that reuses the id.
            Instant written = Files.getLastModifiedTime(lock).toInstant().plus(START_GRACE);
            return ProcessHandle.of(Long.parseLong(pid))
                    .map(ProcessHandle::info)
                    .filter(info -> info.command().isPresent())
                    .flatMap(ProcessHandle.Info::startInstant)
                    .filter(written::isAfter)
                    .isPresent();
        } catch (NoSuchFileException finished) {
            return false;
        } catch (IOException e) {
            throw Disk.failure("check", lock, e);
        }
    }
}
