package dev.ait.daemon.workspace.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.HostSession;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.ByteStrings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** A hosted worktree's commands, which share one copy of it on a host. */
final class HostedCommands implements ProjectCommands, HostSession.Listener {
    private final Caller caller;
    private final Map<String, String> variables;
    private final HostSession session;
    private final StringBuilder kept = new StringBuilder();
    private Consumer<String> lines = line -> {};

    HostedCommands(Caller caller, HostSession.Plan plan, Path scratch) {
        this.caller = caller;
        this.variables = plan.variables();
        this.session = new HostSession(caller, plan, scratch, this);
    }

    @Override
    public UserCommand.Outcome run(List<String> argv, Consumer<String> output) {
        lines = output;
        AtomicReference<TimeLimit> time = new AtomicReference<>();
        int status = session.run(() -> {
            kept.setLength(0);
            time.set(TimeLimit.of(Duration.ZERO));
            return ToWorker.Run.of(ToWorker.Run.Kind.COMMAND, argv, variables);
        });
        caller.requirePresent();
        return new UserCommand.Outcome(
                status, requireNonNull(time.get()).elapsed().toMillis(), kept.toString(), "");
    }

    @Override
    public void output(FromWorker.Output output, ToWorker.Run.Kind kind) {
        String text = new String(ByteStrings.encode(output.text()), UTF_8);
        text.lines().forEach(kind == ToWorker.Run.Kind.SET_UP ? caller.user()::progress : lines);
        kept.append(text);
        kept.delete(0, Math.max(0, kept.length() - UserCommand.MAX_KEPT));
    }

    @Override
    public void waiting(String host, String remark) {
        if (!remark.isEmpty()) {
            caller.user().progress(remark);
        }
    }

    @Override
    public void working(String host) {
        caller.user().progress("on the host " + host);
    }

    @Override
    public void lost(String message) {
        caller.user().warn(message);
    }

    @Override
    public void close() {
        session.close();
    }
}
