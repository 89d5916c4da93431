package dev.ait.daemon.agent.run;

import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Kills a run's program and its descendants. The launcher is left time to save the work. */
public final class RunKiller {
    private static final Duration GRACE = Duration.ofSeconds(3);
    private static final Duration HOST_GRACE = Duration.ofSeconds(12);
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final Repo repo;
    private final RunLiveness liveness;

    public RunKiller(Repo repo, RunLiveness liveness) {
        this.repo = repo;
        this.liveness = liveness;
    }

    /** {@code ait attempt kill}: ends whatever runs in the attempt, in a swarm or not. */
    public void kill(Caller caller, Attempt attempt) {
        RunTable.Run run = liveness.liveRun(attempt.id())
                .orElseThrow(() -> new AitException(
                        ErrorCode.WRONG_STATE, "nothing that ait started is running in " + attempt.name()));
        stop(caller, run, "was killed");
    }

    /** As {@link #end}. If the run is a swarm's turn, the swarm's status gives this reason. */
    public void stop(Caller caller, RunTable.Run run, String reason) {
        repo.store()
                .update(tx -> tx.turns()
                        .ofRun(run.id())
                        .filter(turn -> turn.exitCode() == null)
                        .ifPresent(turn -> tx.turns().markStopped(turn.id(), reason)));
        end(caller, run);
    }

    /** Sends TERM, then KILL after a grace period, and returns once the run is over. */
    public void end(Caller caller, RunTable.Run run) {
        Pause.until(() -> !isLive(run) || program(run).isPresent(), TIMEOUT);
        Optional<ProcessHandle> program = isLive(run) ? program(run) : Optional.empty();
        Optional<ProcessHandle> launcher =
                program.flatMap(ProcessHandle::parent).filter(RunKiller::isLauncher);
        List<ProcessHandle> family =
                program.stream().flatMap(RunKiller::withDescendants).toList();
        // Signal the launcher first, so that it records an interruption whatever the program's exit status.
        launcher.ifPresent(ProcessHandle::destroy);
        if (program.isPresent() && HostPolicy.isHosted(repo.layout(), run.attemptId())) {
            // A stand-in needs its connection to fetch the last of the work.
            program.get().destroy();
            Pause.until(() -> program.get().info().command().isEmpty(), HOST_GRACE);
        }
        family.forEach(ProcessHandle::destroy);
        signalGroups("TERM", Stream.concat(launcher.stream(), family.stream()).toList());
        Pause.until(
                () -> family.stream()
                        .allMatch(process -> process.info().command().isEmpty()),
                GRACE);
        family.stream().flatMap(RunKiller::withDescendants).toList().forEach(ProcessHandle::destroyForcibly);
        signalGroups("KILL", family);
        if (!Pause.until(() -> !isLive(run), TIMEOUT)) {
            throw new AitException(ErrorCode.BUSY, "the run was told to end, but has not yet")
                    .hint("try again in a moment");
        }
        repo.withAttempt(run.attemptId(), attempt -> liveness.closeIfAbandoned(caller, attempt));
        launcher.ifPresent(leader -> {
            Pause.until(() -> leader.info().command().isEmpty(), GRACE);
            signalGroups("KILL", List.of(leader));
        });
    }

    private boolean isLive(RunTable.Run run) {
        return liveness.liveRun(run.attemptId())
                .filter(live -> live.id().equals(run.id()))
                .isPresent();
    }

    private Optional<ProcessHandle> program(RunTable.Run run) {
        return Disk.read(repo.layout().runLock(run.id()))
                .map(String::strip)
                .filter(pid -> pid.matches("[0-9]{1,10}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)));
    }

    /** The parent of a program whose launcher has died is some other process, which must get no signal. */
    private static boolean isLauncher(ProcessHandle process) {
        return process.info()
                .command()
                .filter(command -> command.matches(".*/ait( \\(deleted\\))?"))
                .isPresent();
    }

    private static Stream<ProcessHandle> withDescendants(ProcessHandle process) {
        return process.isAlive() ? Stream.concat(Stream.of(process), process.descendants()) : Stream.empty();
    }

    /** Signals process groups, which reaches orphans too. It has no effect for a process that leads no group. */
    private static void signalGroups(String signal, List<ProcessHandle> leaders) {
        Processes.shell(
                "for id; do kill -s " + signal + " -- \"-$id\"; done",
                leaders.stream().map(leader -> Long.toString(leader.pid())).toList());
    }
}
