package dev.ait.daemon.agent.host;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Threads;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.LinkLostException;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One job on a worker: the programs that home orders, in one checkout and in this machine's own environment. */
final class WorkerJob {
    private final Caller caller;
    private final Link<ToWorker, FromWorker> link;
    private final ToWorker.Job job;
    private final WorkerCheckout checkout;
    private final Path scratch;
    private final Duration clockOffset;
    private boolean afterSetUp;
    private boolean keepsFiles;
    private boolean hasUnsentWork;

    /** {@code clockOffset} is how far home's clock is ahead. */
    WorkerJob(
            Caller caller,
            Link<ToWorker, FromWorker> link,
            ToWorker.Job job,
            WorkerCheckout checkout,
            Path scratch,
            Duration clockOffset) {
        this.caller = caller;
        this.link = link;
        this.job = job;
        this.checkout = checkout;
        this.scratch = scratch;
        this.clockOffset = clockOffset;
    }

    /** Finds a run's program on this machine. A relative path is left to the checkout, which may not exist yet. */
    static String program(Caller caller, ToWorker.Job job) {
        String typed = job.program();
        Adapter adapter = adapter(job);
        Optional<Path> found = adapter.binaries().contains(typed)
                ? Stream.concat(Stream.of(typed), adapter.binaries().stream())
                        .flatMap(binary -> WrapperScripts.realProgram(caller, binary).stream())
                        .filter(adapter::recognises)
                        .findFirst()
                : typed.indexOf('/') > 0
                        ? Optional.of(Path.of(typed))
                        : WrapperScripts.realProgram(caller, typed).filter(Files::isExecutable);
        return found.orElseThrow(() -> new AitException(
                                ErrorCode.NOT_FOUND,
                                typed + (typed.startsWith("/") ? " does not exist" : " is not on PATH"))
                        .hint("install it there; a command that ssh starts often has a shorter PATH than a login has"))
                .toString();
    }

    /** Returns when home is done. A run's directory stays unless all its work is known to be home. */
    void serve() {
        try {
            checkout.fetch(link);
            for (ToWorker order = null;
                    !(order instanceof ToWorker.Done);
                    order = link.poll().orElse(null)) {
                if (order instanceof ToWorker.Run run) {
                    link.send(new FromWorker.Exit(run(run)));
                }
            }
            keepsFiles = hasUnsentWork;
        } finally {
            if (!keepsFiles) {
                Log.failures("release the checkout", checkout::release);
            }
        }
    }

    private int run(ToWorker.Run order) {
        Map<String, @Nullable String> env = new HashMap<>(order.variables());
        Stream.of("AIT_WORKSPACE_REF", "AIT_REPO_ROOT")
                .forEach(name -> env.put(name, checkout.top().toString()));
        // A wrapper on this machine must not open an attempt of its own.
        env.put("AIT_DISABLE", "1");
        Program plain = new Program(order.argv(), checkout.top().toString(), env, Program.Output.INHERIT);
        if (order.kind() == ToWorker.Run.Kind.SET_UP) {
            afterSetUp = true;
            return supervise(plain, true, reply -> {}, () -> {});
        }
        if (afterSetUp) {
            checkout.noteSetUp();
            afterSetUp = false;
        }
        int status = order.kind() == ToWorker.Run.Kind.AGENT
                ? runAgent(order, env)
                : supervise(plain, true, reply -> {}, () -> {});
        try {
            checkout.sendLastSnapshot(link);
        } catch (AitException e) {
            throw new AitException(
                    e.code(), "the files in %s cannot be sent: %s".formatted(checkout.top(), e.getMessage()), e);
        }
        List<String> unsent = job.isRun() ? checkout.unsent() : List.of();
        if (!unsent.isEmpty()) {
            hasUnsentWork = true;
            link.send(new FromWorker.Output(
                    "warning: this stays on the host, in %s: %s\n".formatted(checkout.top(), Texts.some(unsent)),
                    true));
        }
        return status;
    }

    private int runAgent(ToWorker.Run order, Map<String, @Nullable String> variables) {
        Adapter adapter = adapter(job);
        RepoLayout layout = new RepoLayout(scratch, checkout.top());
        Path context = layout.state().resolve("context.md");
        Disk.publish(context, order.context(), "rw-------");
        List<String> argv = !order.session().isEmpty() && Disk.exists(checkout.conversationMark(order.session()))
                ? order.resuming()
                : order.argv();
        Path cwd = RealPaths.directoryIn(checkout.top(), checkout.top().resolve(order.directory()))
                .orElse(checkout.top());
        AgentLaunch launch = new AgentLaunch(
                new Caller(cwd, caller.env(), caller.user()),
                layout,
                adapter,
                program(caller, job),
                AgentArguments.parse(adapter.grammar(), argv.subList(1, argv.size())),
                new AgentLaunch.Site(
                        job.id(),
                        checkout.top(),
                        checkout.top(),
                        cwd,
                        order.context().isEmpty() ? null : context));
        variables.forEach(launch::setVariable);
        Config config = Config.loadUser(caller);
        Stream.concat(adapter.binaries().stream().limit(1), Stream.of(job.adapter()))
                .forEach(name -> config.get(ConfigKeys.AGENT_ENV, name).value().forEach(launch::setVariable));
        launch.setVariable("AIT_STATE_DIR", layout.state().toString());
        adapter.prepare(launch);
        Program program = launch.program(Program.Output.INHERIT);
        Redactor redactor = redactor(program);
        TranscriptSender transcripts = new TranscriptSender(link, redactor, clockOffset);
        keepsFiles = true;
        try (HookRelay hooks =
                new HookRelay(link, checkout, adapter, job.worktree(), redactor, transcripts, layout.state())) {
            int status = supervise(program, false, hooks::replied, () -> {
                try {
                    checkout.sendSnapshot(link);
                } catch (AitException e) {
                    // A file has gone while git read it, and the next snapshot will do.
                }
                transcripts.sendNew();
            });
            transcripts.sendNew();
            transcripts.sendRecords(launch.records().resolve(job.id()));
            return status;
        }
    }

    /** Ends the program's whole group if home asks for that, or is lost. {@code tick} runs with each heartbeat. */
    private int supervise(Program program, boolean mergeErrors, Consumer<ToWorker.HookReply> replies, Runnable tick) {
        Redactor redactor = redactor(program);
        GroupProcess process = new GroupProcess(
                caller,
                program,
                mergeErrors,
                (text, error) -> link.send(new FromWorker.Output(redactor.redactKnown(text), error)));
        Thread ticking = null;
        try {
            for (TimeLimit next = TimeLimit.of(link.heartbeatInterval()); process.isAlive(); ) {
                ToWorker order = link.poll().orElse(null);
                if (order instanceof ToWorker.HookReply reply) {
                    replies.accept(reply);
                } else if (order instanceof ToWorker.Stop) {
                    process.end();
                } else if (next.hasPassed() && (ticking == null || !ticking.isAlive())) {
                    // This thread must go on reading, or both ends could wait for the other to.
                    ticking = Threads.start("snapshot", () -> untilLost(tick));
                    next = TimeLimit.of(link.heartbeatInterval());
                }
            }
        } finally {
            if (process.isAlive()) {
                process.end();
            }
        }
        return process.finish();
    }

    private static void untilLost(Runnable work) {
        try {
            work.run();
        } catch (LinkLostException e) {
            // The job's own thread sees that too.
        }
    }

    private Redactor redactor(Program program) {
        return Redactor.of(caller.with(program.env()).env(), List.of());
    }

    /** An agent that only home's configuration defines has no hooks, and is a plain command here. */
    private static Adapter adapter(ToWorker.Job job) {
        Adapters adapters = new Adapters();
        return adapters.find(job.adapter()).orElse(adapters.shell());
    }
}
