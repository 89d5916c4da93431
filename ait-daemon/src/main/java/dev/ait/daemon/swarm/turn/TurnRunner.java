package dev.ait.daemon.swarm.turn;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.agent.hook.TranscriptReader;
import dev.ait.daemon.agent.run.OutputLog;
import dev.ait.daemon.agent.run.RunFinisher;
import dev.ait.daemon.agent.run.RunKiller;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.agent.run.UnattendedRunStarter;
import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.promote.CarriedCommits;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.TurnTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.ProgramResult;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Runs the turns of a swarm's agents, each under its own launcher, as {@code ait run} does. A turn runs at most once.
 * Requesting the same id again, as a new daemon does after a crash, waits for the existing run or returns its outcome.
 */
public final class TurnRunner {
    private static final Duration POLL = Duration.ofMillis(400);
    private static final Duration BUDGET_POLL = Duration.ofSeconds(2);
    private static final Duration DONE_GRACE = Duration.ofSeconds(2);
    private static final int MAX_ANSWER = 64 * 1024;
    private static final Swarm.Options NO_LIMITS = new Swarm.Options(1, List.of(), null, 0, null, null, false);

    private final Repo repo;
    private final UnattendedRunStarter unattendedRuns;
    private final RunFinisher finisher;
    private final RunLiveness liveness;
    private final RunKiller killer;
    private final AttemptCommitter committer;
    private final CarriedCommits carriedCommits;
    private final TranscriptReader transcripts;
    private final ToolCheckpoints toolCalls;
    private final ProjectHooks hooks;
    private final Executor background;
    private final Map<String, LiveOutput> live = new ConcurrentHashMap<>();

    public TurnRunner(
            Repo repo,
            UnattendedRunStarter unattendedRuns,
            RunFinisher finisher,
            RunLiveness liveness,
            AttemptCommitter committer,
            CarriedCommits carriedCommits,
            TranscriptReader transcripts,
            ToolCheckpoints toolCalls,
            ProjectHooks hooks,
            Executor background) {
        this.toolCalls = toolCalls;
        this.hooks = hooks;
        this.repo = repo;
        this.unattendedRuns = unattendedRuns;
        this.finisher = finisher;
        this.liveness = liveness;
        this.killer = new RunKiller(repo, liveness);
        this.committer = committer;
        this.carriedCommits = carriedCommits;
        this.transcripts = transcripts;
        this.background = background;
    }

    /**
     * Starts a turn in the background, with no time or token limit. Returns once the agent has started, or throws
     * {@link SubtaskEndedException}. The turn continues if the caller disconnects.
     */
    void start(Caller caller, String attemptId, String agent, String prompt) {
        String id = Ids.next();
        store(caller, id, attemptId, agent, prompt);
        LiveOutput output = newOutput(caller, agent);
        launch(caller, get(id), output);
        live.put(attemptId, output);
        background.execute(() -> {
            Caller detached = new Caller(caller.cwd(), caller.env(), UserChannel.NONE);
            Log.failures("watch turn " + id, () -> watch(detached, get(id), output, NO_LIMITS, 0));
            live.remove(attemptId, output);
        });
    }

    /** Runs a stored turn and returns the agent's answer once its work is committed, or throws {@link SubtaskEndedException}. */
    String await(Caller caller, String id, Swarm.Options limits) {
        TurnTable.Row turn = get(id);
        LiveOutput output = newOutput(caller, turn.agent());
        try {
            if (turn.runId() == null) {
                live.put(turn.attemptId(), output);
                launch(caller, turn, output);
            }
            watch(
                    caller,
                    get(id),
                    output,
                    limits,
                    Config.load(repo.layout(), caller).value(ConfigKeys.SWARM_SILENCE_MINUTES));
        } finally {
            live.remove(turn.attemptId(), output);
        }
        return outcome(caller, get(id));
    }

    /** Called by the turn's launcher before it starts the agent. Records the run and returns the program to start. */
    public RunStarter.Started begin(Caller caller, String id) {
        return repo.withAttempt(get(id).attemptId(), attempt -> {
            TurnTable.Row turn = get(id);
            if (turn.runId() != null) {
                throw new AitException(ErrorCode.WRONG_STATE, "that turn has been taken");
            }
            RunStarter.Started started =
                    unattendedRuns.assign(caller, attempt, turn.agent(), turn.prompt(), checks(caller, id));
            repo.store().update(tx -> tx.turns().begin(id, requireNonNull(started.runId())));
            return started;
        });
    }

    /**
     * Called by the turn's launcher after the agent exits. The answer is stored before the run is finished, so anyone
     * who sees that the run has ended can read it.
     */
    public void finish(Caller caller, String id, ProgramResult reported) {
        TurnTable.Row turn = get(id);
        String runId = turn.runId();
        if (runId == null) {
            throw new AitException(ErrorCode.WRONG_STATE, "that turn has not begun");
        }
        boolean done = turn.signalledDone();
        ProgramResult result = new ProgramResult(
                done ? 0 : reported.exitCode(),
                !done && (reported.interrupted() || turn.stopReason() != null),
                reported.stdout(),
                reported.stderr());
        String answer = repo.redactor(caller)
                .redact(OutputLog.readable(result.stdout())
                        + (result.exitCode() == 0 ? "" : "\n" + OutputLog.plain(result.stderr())));
        repo.store().update(tx -> {
            tx.turns().end(id, result.exitCode(), answer.substring(Math.max(0, answer.length() - MAX_ANSWER)));
            if (result.interrupted()) {
                tx.turns().markStopped(id, "was interrupted");
            }
        });
        finisher.finish(caller, runId, result);
    }

    /** Keeps what a launcher prints as the attempt's live output, until it ends. */
    LiveOutput follow(Caller caller, String attemptId, Process launcher) {
        LiveOutput output = new LiveOutput(repo.redactor(caller), "");
        live.put(attemptId, output);
        background.execute(() -> {
            output.read(launcher);
            live.remove(attemptId, output);
        });
        return output;
    }

    /** Returns empty unless this daemon started the attempt's current run, as a turn or detached. */
    Optional<LiveOutput> output(String attemptId) {
        return Optional.ofNullable(live.get(attemptId));
    }

    public Optional<TurnTable.Row> find(String id) {
        return repo.store().read(tx -> tx.turns().find(id));
    }

    void store(Caller caller, String id, String attemptId, String agent, String prompt) {
        String text = repo.redactor(caller).redact(prompt);
        repo.store().update(tx -> tx.turns().insert(id, attemptId, agent, text));
    }

    /** The checks of the swarm whose turn this is. Its id begins with the swarm's, and that of any other turn has no slash. */
    private List<String> checks(Caller caller, String id) {
        return id.contains("/")
                ? checks(
                        caller,
                        hooks,
                        repo.store()
                                .read(tx -> tx.swarms().get(id.substring(0, id.indexOf('/'))))
                                .options())
                : List.of();
    }

    /** The shell lines that a swarm's work must pass. */
    public static List<String> checks(Caller caller, ProjectHooks hooks, Swarm.Options options) {
        return Stream.concat(options.checks().stream(), hooks.lines(caller, ConfigKeys.PRE_MERGE).stream())
                .distinct()
                .toList();
    }

    private LiveOutput newOutput(Caller caller, String agent) {
        return new LiveOutput(
                repo.redactor(caller),
                Config.load(repo.layout(), caller)
                        .get(ConfigKeys.AGENT_DONE_SIGNAL, agent)
                        .value());
    }

    private TurnTable.Row get(String id) {
        return find(id).orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no turn " + id));
    }

    /**
     * Starts a launcher and waits until the turn has a run. A launcher that the previous daemon started may create the
     * run first.
     */
    private void launch(Caller caller, TurnTable.Row turn, LiveOutput output) {
        BooleanSupplier begun = () -> get(turn.id()).runId() != null;
        while (!caller.user().hasLeft() && liveness.liveRun(turn.attemptId()).isPresent() && !begun.getAsBoolean()) {
            Pause.of(POLL);
        }
        if (begun.getAsBoolean()) {
            return;
        }
        if (caller.user().hasLeft()) {
            throw new SubtaskEndedException(
                    Subtask.State.STOPPED, "it was stopped before %s began".formatted(turn.agent()));
        }
        Process launcher = DetachedLaunchers.startTurn(repo, caller, turn.id());
        background.execute(() -> output.read(launcher));
        while (!output.hasEnded() && !begun.getAsBoolean()) {
            Pause.until(output::hasEnded, POLL);
        }
        if (!begun.getAsBoolean()) {
            throw new SubtaskEndedException(
                    Subtask.State.FAILED,
                    "%s did not start: %s"
                            .formatted(
                                    turn.agent(),
                                    String.join(" ", output.since(0).lines())));
        }
    }

    private void watch(
            Caller caller, TurnTable.Row turn, LiveOutput output, Swarm.Options limits, long silenceMinutes) {
        Attempt attempt = repo.attempt(turn.attemptId());
        SilenceWatch silence =
                new SilenceWatch(repo, runOf(turn), output, () -> toolCalls.isInCall(attempt), silenceMinutes);
        TimeLimit nextCount = TimeLimit.of(Duration.ZERO);
        for (RunTable.Run run = runOf(turn); run.endedMs() == null; run = runOf(turn)) {
            Long timeout = limits.timeoutSeconds();
            Long budget = limits.maxTokens();
            Optional<String> hung = silence.poll();
            if (caller.user().hasLeft()) {
                killer.stop(caller, run, "was stopped");
            } else if (output.sawDoneSignal()) {
                Pause.until(output::hasEnded, DONE_GRACE);
                repo.store()
                        .update(tx -> tx.turns()
                                .find(turn.id())
                                .filter(now -> now.exitCode() == null)
                                .ifPresent(now -> tx.turns().markDone(now.id())));
                killer.end(caller, run);
            } else if (timeout != null
                    && Placement.startOf(repo.layout(), run).stream()
                            .anyMatch(start -> repo.clock().millis() - start > timeout * 1000)) {
                killer.stop(caller, run, "ran out of time after %d s".formatted(timeout));
            } else if (hung.isPresent()) {
                killer.stop(caller, run, hung.get());
            } else if (budget != null && nextCount.hasPassed()) {
                nextCount = TimeLimit.of(BUDGET_POLL);
                transcripts.countTokens(caller, turn.attemptId());
                long used = SwarmReader.tokens(
                                repo.store().read(tx -> tx.evidence().summary(turn.attemptId())))
                        .orElse(0L);
                if (used > budget) {
                    killer.stop(caller, run, "used %d tokens of a budget of %d".formatted(used, budget));
                }
            }
            boolean ended = output.hasEnded();
            Pause.until(() -> output.hasEnded() != ended, POLL);
        }
    }

    private String outcome(Caller caller, TurnTable.Row turn) {
        if (turn.stopReason() != null) {
            throw new SubtaskEndedException(Subtask.State.STOPPED, turn.agent() + " " + turn.stopReason());
        }
        if (!Objects.equals(turn.exitCode(), 0)) {
            throw new SubtaskEndedException(
                    Subtask.State.FAILED,
                    turn.agent()
                            + (turn.exitCode() == null
                                    ? " ended without a report"
                                    : " exited with status " + turn.exitCode())
                            + FailureCause.in(turn.answer() + "\n"
                                            + reportedAnswer(turn).orElse(""))
                                    .map(cause -> ": " + cause)
                                    .orElse(""));
        }
        repo.withAttempt(turn.attemptId(), attempt -> {
            boolean latest = repo.store()
                    .read(tx -> tx.runs().latest(attempt.id()))
                    .filter(run -> run.id().equals(turn.runId()))
                    .isPresent();
            if (latest && CarriedChanges.of(repo, caller, attempt).isPresent()) {
                return carriedCommits.commitForJudging(caller, attempt);
            }
            // FAILED here means that a hook refused the run's commit or a crash interrupted it, so commit again.
            return latest && attempt.verifiedStatus() == VerifiedStatus.FAILED
                    ? committer.commitAndRecord(caller, attempt, null, StageMode.ALL)
                    : attempt;
        });
        boolean prose =
                !turn.answer().isBlank() && !turn.answer().stripLeading().startsWith("{");
        return prose ? turn.answer() : reportedAnswer(turn).orElse(turn.answer());
    }

    /** The last run's answer as the agent hooks reported it. Used when the agent prints JSON instead of prose. */
    private Optional<String> reportedAnswer(TurnTable.Row turn) {
        Optional<String> answer = Optional.empty();
        for (TimelineEntry entry : repo.store().read(tx -> tx.evidence().timeline(turn.attemptId()))) {
            if (entry.kind().equals(Observation.Kind.STARTED.text())) {
                answer = Optional.empty();
            } else if (entry.kind().equals(Observation.Kind.ANSWER.text())) {
                answer = Optional.ofNullable(entry.text());
            }
        }
        return answer;
    }

    private RunTable.Run runOf(TurnTable.Row turn) {
        return repo.store()
                .read(tx -> tx.runs().find(requireNonNull(turn.runId())))
                .orElseThrow();
    }
}
