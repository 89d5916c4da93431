package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable.Run;
import dev.ait.daemon.repo.store.model.Observation;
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
import java.util.Optional;

/** Knows whether a run is still going, and closes one whose launcher and program are both gone. */
public final class RunLiveness {
    /** How long a launcher may take from the daemon's answer to holding the lock. */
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

    /** Refuses while a program runs in the attempt. */
    public Attempt requireIdle(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        if (liveRun(attempt.id()).isPresent()) {
            throw new AitException(
                            ErrorCode.BUSY, "%s is still running in %s".formatted(attempt.agentId(), attempt.name()))
                    .hint("end it first");
        }
        closeIfAbandoned(caller, attempt);
        return repo.attempt(attempt.id());
    }

    /** Saves the work of a run that nobody will finish, and returns that run. */
    public Optional<Run> closeIfAbandoned(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        Optional<Run> abandoned =
                repo.store().read(tx -> tx.runs().unfinished(attempt.id())).filter(run -> !isLive(run));
        abandoned.ifPresent(run -> {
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

    /** Synchronized, as POSIX locks belong to the whole process. */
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
            // The launcher is dead, but its program may not be. A process that began later only has the same id.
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
