package dev.ait.daemon.agent.host;

import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.HostSession;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The program that a launcher runs in place of an agent that works on a host. It writes the agent's files into the attempt's
 * worktree, repeats its hooks and its output, and ends with its status, so that the rest of ait sees a local run.
 */
public final class StandIn implements HostSession.Listener {
    private static final String GO_ON =
            "\nAn earlier run at this was cut short. What it did is still in this directory, so go on from there.\n";

    private static final Pattern TRANSCRIPT_NAME = Pattern.compile("[\\w-][\\w.-]{0,199}(/[\\w-][\\w.-]{0,199}){0,3}");
    private static final int MAX_TRANSCRIPTS = 1000;
    private static final int MAX_SET_UP_OUTPUT = 8 * 1024;

    /** What the daemon leaves for a stand-in. With {@code attended}, a person reads its progress. */
    public record Order(
            String commonDir,
            String runId,
            List<String> launcher,
            HostSession.Plan plan,
            ToWorker.Run run,
            boolean attended) {
        public RepoLayout layout() {
            return RepoLayout.of(Path.of(commonDir));
        }
    }

    private final Order order;
    private final RepoLayout layout;
    private final String attemptId;
    private final BiConsumer<String, Boolean> print;
    private final Function<Request.Hook, Ack.HookAck> daemon;
    private final Set<String> transcripts = new HashSet<>();
    private final StringBuilder setUpOutput = new StringBuilder();
    private final List<String> troubles = new ArrayList<>();
    private String lastHost = "";
    private boolean agentStarted;

    /** {@code print} gets text and whether it is for stderr, and {@code daemon} delivers a hook through the run's channel. */
    public StandIn(Order order, BiConsumer<String, Boolean> print, Function<Request.Hook, Ack.HookAck> daemon) {
        this.order = order;
        this.layout = order.layout();
        this.attemptId = order.plan().job().id();
        this.print = print;
        this.daemon = daemon;
    }

    /** Returns the agent's exit status, or 1 after printing why no host could run it. */
    public int run(Caller caller) {
        try (HostSession session = new HostSession(caller, order.plan(), layout.hosted(attemptId), this)) {
            return session.run(this::nextTry);
        } catch (AitException e) {
            if (!caller.user().hasLeft()) {
                List<String> reasons = List.of(e.getMessage().split(HostSession.NEXT_REASON, -1));
                troubles.addAll(reasons);
                place(lastHost, 0);
                print.accept(setUpOutput.toString(), true);
                reasons.forEach(reason -> print.accept("error: " + reason + "\n", true));
                e.hints().forEach(hint -> print.accept("hint: " + hint + "\n", true));
            }
            return 1;
        }
    }

    /** A swarm takes all that a run prints for the agent's answer, so the set-up's output is shown only to a person. */
    @Override
    public void output(FromWorker.Output output, ToWorker.Run.Kind kind) {
        if (kind == ToWorker.Run.Kind.AGENT) {
            print.accept(output.text(), output.error());
        } else if (order.attended()) {
            print.accept(output.text(), true);
        } else {
            setUpOutput.append(output.text()).delete(0, Math.max(0, setUpOutput.length() - MAX_SET_UP_OUTPUT));
        }
    }

    @Override
    public void waiting(String host, String remark) {
        place(host, 0);
        if (order.attended() && !remark.isEmpty()) {
            print.accept("ait: " + remark + "\n", true);
        }
    }

    @Override
    public void working(String host) {
        place(host, SystemClock.millis());
        if (order.attended()) {
            print.accept("ait: on the host " + host + "\n", true);
        }
    }

    @Override
    public void lost(String message) {
        print.accept("ait: " + message + "\n", true);
        troubles.add(message);
        deliver(Json.compact(Json.object().put(HookRecorder.RESTART, true)), false);
    }

    @Override
    public Ack.HookAck hook(FromWorker.Hook hook) {
        return deliver(hook.payload(), hook.truncated());
    }

    @Override
    public void transcript(FromWorker.Transcript part) {
        transcripts.add(part.name());
        if (!TRANSCRIPT_NAME.matcher(part.name()).matches() || transcripts.size() > MAX_TRANSCRIPTS) {
            throw new AitException(
                    ErrorCode.INVALID_INPUT, "the host sent a transcript with a bad name, or too many of them");
        }
        Path file = layout.hostedTranscripts(attemptId).resolve(part.name());
        Disk.createDirectories(Disk.parent(file));
        try {
            Files.write(
                    file,
                    ByteStrings.encode(part.text()),
                    StandardOpenOption.CREATE,
                    part.first() ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw Disk.failure("write", file, e);
        }
    }

    private void place(String host, long sinceMs) {
        lastHost = host;
        new Placement(order.runId(), host, sinceMs, troubles).store(layout, attemptId);
    }

    /** The context is read from its file, where the daemon also finds it for the session's first hook. */
    private ToWorker.Run nextTry() {
        setUpOutput.setLength(0);
        Path file = AgentLaunch.contextFile(layout, attemptId);
        String context = Disk.read(file).orElse("");
        if (agentStarted && !context.endsWith(GO_ON)) {
            context += GO_ON;
            Disk.publish(file, context, "rw-------");
        }
        agentStarted = true;
        ToWorker.Run run = order.run();
        return new ToWorker.Run(
                run.kind(), run.argv(), run.directory(), run.variables(), context, run.session(), run.resuming());
    }

    /** A hook gets its id and its time here, as the worker's are not trusted. */
    private Ack.HookAck deliver(String payload, boolean truncated) {
        ToWorker.Job job = order.plan().job();
        return daemon.apply(new Request.Hook(
                Ids.token(), job.adapter(), SystemClock.millis(), job.worktree(), Map.of(), payload, truncated));
    }
}
