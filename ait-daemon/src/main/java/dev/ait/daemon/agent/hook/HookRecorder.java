package dev.ait.daemon.agent.hook;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.AllowedCommands;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.agent.notify.AgentNotices;
import dev.ait.daemon.agent.notify.Notice;
import dev.ait.daemon.attempt.AttemptNamer;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.memory.MemoryInjector;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;

/**
 * Records what agent hooks report. Only the start and end of a turn, and tool calls that may write, run git. Any other
 * hook costs one transaction.
 */
public final class HookRecorder {

    public static final int MAX_TITLE = 120;

    /** The field of a payload by which ait itself says that the agent is started again, in the middle of its run. */
    public static final String RESTART = "ait_restart";

    private static final int MAX_ATTEMPTS = 1000;

    private final Repo repo;
    private final MemoryInjector memory;
    private final TranscriptReader transcripts;
    private final ToolCheckpoints checkpoints;
    private final AttemptNamer namer;
    private final AgentNotices notices;
    private final Executor background;

    /** By attempt: the call for which its agent last asked permission, which the hook that reports the wait leaves out. */
    private final LruCache<String, String> askedFor = new LruCache<>(MAX_ATTEMPTS);

    public HookRecorder(
            Repo repo,
            MemoryInjector memory,
            TranscriptReader transcripts,
            ToolCheckpoints checkpoints,
            AttemptNamer namer,
            AgentNotices notices,
            Executor background) {
        this.notices = notices;
        this.namer = namer;
        this.checkpoints = checkpoints;
        this.repo = repo;
        this.memory = memory;
        this.transcripts = transcripts;
        this.background = background;
    }

    /** Returns what to start once the hook's other work is done. */
    private Runnable checkpoint(Caller agent, Attempt attempt, Request.Hook hook, HookReport report, boolean awaited) {
        if (report.call() != null) {
            ToolCheckpoints.Report call = new ToolCheckpoints.Report(
                    report.call(), report.text(), report.sessionId(), agent.cwd(), report.input());
            if (!awaited) {
                checkpoints.callMissed(agent, attempt, call, report.isStartOfCall() ? null : hook.id(), hook.atMs());
            } else if (report.isStartOfCall()) {
                checkpoints.callStarts(agent, attempt, call);
            } else {
                checkpoints.callEnds(agent, attempt, call, hook.id());
            }
        } else if (report.kind() == Observation.Kind.PROMPT || report.kind() == Observation.Kind.ANSWER) {
            if (report.kind() == Observation.Kind.PROMPT && report.sessionId() != null) {
                checkpoints.prompted(attempt, report.sessionId(), hook.id());
            }
            EventLookup.Boundary boundary =
                    new EventLookup.Boundary(hook.atMs(), report.kind() == Observation.Kind.ANSWER);
            return checkpoints.turnBoundary(agent, attempt, report.sessionId(), boundary, !awaited);
        }
        return () -> {};
    }

    /**
     * Records a hook in an attempt, and returns the reply for the agent.
     *
     * @param awaited false if the agent did not wait for the reply, so that its files may have changed since the hook
     */
    public Ack.HookAck record(Request.Hook hook, Adapter adapter, Attempt attempt, boolean awaited) {
        JsonNode payload = AgentPayloads.parse(hook.payload());
        if (payload.has(RESTART)) {
            checkpoints.agentLost(attempt);
            return Ack.HookAck.SILENT;
        }
        boolean unattended = hook.env().containsKey(AgentCommands.UNATTENDED_VARIABLE);
        HookReport read = withAnswer(adapter.readHook(payload), adapter, payload, awaited);
        HookReport report = adapter.readRequest(payload)
                .filter(request -> unattended)
                .map(request -> read.with(Observation.Kind.REFUSED, request))
                .orElseGet(() -> withRequest(read, attempt));
        Path directory = AgentPayloads.directory(payload, hook.cwd()).orElse(attempt.workspace());
        Caller agent = new Caller(directory, hook.env(), UserChannel.NONE);
        if (adapter.isReminder(payload) && hasAnswered(attempt)) {
            return Ack.HookAck.SILENT;
        }
        Optional<Ack.HookAck> approval = adapter.approve(
                        payload, AllowedCommands.parse(hook.env().get(AllowedCommands.VARIABLE)))
                .filter(reply -> awaited)
                .map(reply -> new Ack.HookAck(true, reply, "", 0));
        if (report.kind() == Observation.Kind.REFUSED) {
            // The agent only asks. That is a refusal if nobody is there to answer.
            if (approval.isPresent() || !unattended) {
                return approval.orElse(Ack.HookAck.SILENT);
            }
            checkpoints.callRefused(attempt, report.text());
        }
        if (!unattended && (report.kind() == Observation.Kind.WAITING || report.kind() == Observation.Kind.ANSWER)) {
            Log.failures("remember a terminal", () -> notices.terminals.heardFrom(attempt.id(), agent));
        }
        if (!report.isStartOfCall()) {
            repo.store()
                    .update(new HookReportWriter(adapter, attempt, repo.redactor(agent))
                            .prepare(new TranscriptSource.Entry(
                                    hook.id(), Instant.ofEpochMilli(hook.atMs()), directory, report)));
        }
        List<Runnable> afterwards = new ArrayList<>();
        Log.failures("take a checkpoint", () -> afterwards.add(checkpoint(agent, attempt, hook, report, awaited)));
        boolean answered = report.kind() == Observation.Kind.ANSWER;
        if ((answered || report.kind() == Observation.Kind.WAITING)
                && !checkpoints.isNested(attempt, report.sessionId())) {
            if (answered && awaited) {
                namer.nameAfterWork(agent, attempt.id());
            }
            Notice.Event ending = adapter.reportsFailure(payload) ? Notice.Event.FAILED : Notice.Event.DONE;
            if (!adapter.reportsInterruption(payload)) {
                notices.afterHook(
                        agent,
                        attempt.id(),
                        answered ? ending : Notice.Event.WAITING,
                        report.text(),
                        Instant.ofEpochMilli(hook.atMs()));
            }
        }
        // Only now, because git must not scan the worktree while its branch is being renamed.
        afterwards.forEach(Runnable::run);
        if (report.kind() == Observation.Kind.ANSWER) {
            background.execute(() -> Log.failures("count tokens", () -> transcripts.countTokens(agent, attempt.id())));
        }
        if (awaited && report.kind() == Observation.Kind.PROMPT) {
            return adapter.promptReply()
                    .flatMap(reply -> memory.atPrompt(
                                    agent,
                                    attempt,
                                    adapter.name(),
                                    report.sessionId(),
                                    requireNonNullElse(report.text(), ""))
                            .map(reply))
                    .map(reply -> new Ack.HookAck(true, reply, "", 0))
                    .orElse(Ack.HookAck.SILENT);
        }
        if (awaited && report.call() != null && !report.isStartOfCall()) {
            ObservationSanitizer sanitizer =
                    new ObservationSanitizer(repo.redactor(agent), attempt.workspace(), directory);
            return OverlapNotices.after(repo.store(), attempt.id(), sanitizer.clean(report.call()))
                    .map(notice -> new Ack.HookAck(true, adapter.toolReply(notice), "", 0))
                    .orElse(Ack.HookAck.SILENT);
        }
        return report.kind() == Observation.Kind.SESSION && hook.env().containsKey(AgentLaunch.CONTEXT_VARIABLE)
                ? Disk.read(AgentLaunch.contextFile(repo.layout(), attempt.id()))
                        .map(context -> new Ack.HookAck(true, adapter.contextReply(context), "", 0))
                        .orElse(Ack.HookAck.SILENT)
                : approval.orElse(Ack.HookAck.SILENT);
    }

    /** A turn that the user interrupts may end unreported, and a reminder is then the only sign that the agent waits. */
    private boolean hasAnswered(Attempt attempt) {
        return repo.store()
                .read(tx -> tx.overview()
                        .latest(
                                attempt.id(),
                                Set.of(Observation.Kind.PROMPT, Observation.Kind.TOOL, Observation.Kind.ANSWER)))
                .filter(last -> last.kind() == Observation.Kind.ANSWER)
                .isPresent();
    }

    /** Adds to a report of waiting what the agent has asked permission for. */
    private HookReport withRequest(HookReport report, Attempt attempt) {
        if (report.kind() == null) {
            return report;
        }
        String asked = requireNonNullElse(askedFor.get(attempt.id()), "");
        askedFor.put(
                attempt.id(), report.kind() == Observation.Kind.REFUSED ? requireNonNullElse(report.text(), "") : "");
        return report.kind() == Observation.Kind.WAITING && report.text() != null && !asked.isEmpty()
                ? report.with(
                        Observation.Kind.WAITING,
                        report.text() + ": " + asked.replace(attempt.workspaceRef() + "/", ""))
                : report;
    }

    /** A spooled hook has only the secrets that its payload holds, so text from elsewhere could not be redacted. */
    private static HookReport withAnswer(HookReport report, Adapter adapter, JsonNode payload, boolean awaited) {
        return awaited && report.kind() == Observation.Kind.ANSWER && report.text() == null
                ? report.with(Observation.Kind.ANSWER, adapter.readAnswer(payload))
                : report;
    }
}
