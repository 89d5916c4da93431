package dev.ait.daemon.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.Services;
import dev.ait.daemon.agent.run.ChannelGate;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Threads;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.git.transfer.WorkState;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.LinkLostException;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.Build;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Request;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Hosts whose commands lead, through named pipes, to workers on threads of the test. Each has a HOME of its own. */
final class TestHosts {
    private static final String BRIDGE = """
            pipes=$(mktemp -d "$1/XXXXXX"); mkfifo "$pipes/in" "$pipes/out"; env > "$pipes/env"; : > "$pipes/ready"
            cat "$pipes/out" &
            exec cat > "$pipes/in"
            """;

    private final TestRepo repo;
    private final StringBuilder settings = new StringBuilder();
    private volatile boolean closed;

    /** What a run did, and all that its stand-in printed. */
    record Outcome(Attempt attempt, int status, String output) {}

    /** One host. */
    final class Machine {
        final Dir home;
        final AtomicLong bytesReceived = new AtomicLong();
        final List<Thread> workers = new CopyOnWriteArrayList<>();

        /** While it is set, nothing gets through in either direction, and nothing says so. */
        volatile boolean cut;

        Machine(String name) {
            home = repo.outside
                    .in(name)
                    .with("HOME", repo.outside.path().resolve(name).toString());
        }

        Caller caller(Map<String, String> commandEnvironment) {
            return new Caller(home.path(), commandEnvironment, UserChannel.NONE)
                    .with(Map.of("HOME", home.path().toString(), "HOST_API_KEY", "the-hosts-own-key"));
        }
    }

    TestHosts(TestRepo repo) {
        this.repo = repo;
        repo.onClose(() -> closed = true);
    }

    void configure(String toml) {
        repo.configure(settings.append(toml).append('\n').toString());
    }

    /** A host whose command is a shell script. */
    void script(String name, String script, String moreSettings) {
        configure("[hosts.%s]\ncommand = ['%s', '%s']\n%s"
                .formatted(
                        name,
                        repo.outside.script("bin/reach-" + name, script),
                        repo.outside.path().resolve(name + "/pipes"),
                        moreSettings));
    }

    /** A host with the real worker. {@code login} is a script that runs before it. */
    Machine real(String name, String login, String moreSettings) {
        return serve(name, login, moreSettings, (machine, caller, in, out) -> Worker.serve(caller, in, out));
    }

    /** A host that takes a run as a worker does, and then does what the test says. */
    void rogue(String name, String moreSettings, BiConsumer<Link<ToWorker, Object>, WorkState> afterStart) {
        serve(name, "", moreSettings, (machine, caller, in, out) -> {
            out.write((Link.GREETING + Build.current().version() + "\n").getBytes(UTF_8));
            try (Link<ToWorker, Object> link = new Link<>(
                    ToWorker.class,
                    in,
                    out,
                    machine.home.path().resolve("pack"),
                    Duration.ofMinutes(1),
                    Long.MAX_VALUE)) {
                WorkState state = null;
                while (true) {
                    ToWorker order = link.poll().orElse(null);
                    if (order instanceof ToWorker.Open) {
                        link.send(new FromWorker.Cached(List.of("--all", "f".repeat(40))));
                    } else if (order instanceof ToWorker.CheckOut checkOut) {
                        state = checkOut.state();
                    } else if (order instanceof ToWorker.Run) {
                        afterStart.accept(link, state);
                        link.send(new FromWorker.Exit(0));
                    }
                }
            } catch (LinkLostException homeHasGone) {
                // That is how every job ends.
            }
        });
    }

    Outcome run(String hosts, String name, String script) {
        return run(
                repo.caller(),
                hosts,
                TestRun.spec(repo.services().adapters.shell(), name, List.of("sh", "-c", script)));
    }

    /** Plays the launcher, with the stand-in on this thread and its hooks going through the run's gate. */
    Outcome run(Caller user, String hosts, RunSpec spec) {
        Services services = repo.services();
        Caller caller = HostPolicy.asking(user, List.of(hosts));
        RunStarter.Started started = services.runStarter.start(caller, spec);
        TestRun run = new TestRun(repo, caller, started);
        StandIn.Order order = Json.read(
                Disk.read(Path.of(run.argv().get(run.argv().size() - 1))).orElseThrow(), StandIn.Order.class);
        ChannelGate gate = new ChannelGate(services.repo, services.adapters, started.runId(), caller);
        StringBuilder output = new StringBuilder();
        int status = new StandIn(
                        order,
                        (text, error) -> output.append(text),
                        hook -> services.hooks.accept((Request.Hook) gate.admit(hook)))
                .run(caller);
        return new Outcome(run.finish(new ProgramResult(status, false, null, null)), status, output.toString());
    }

    private interface Service {
        void serve(Machine machine, Caller caller, InputStream in, OutputStream out) throws IOException;
    }

    private Machine serve(String name, String login, String moreSettings, Service service) {
        Machine machine = new Machine(name);
        Path pipes = machine.home.path().resolve("pipes");
        Disk.createDirectories(pipes);
        script(name, login + "\n" + BRIDGE, moreSettings);
        Threads.start("host-" + name, () -> {
            while (!closed) {
                Disk.list(pipes).stream()
                        .filter(each -> each.resolve("ready").toFile().delete())
                        .forEach(each ->
                                machine.workers.add(Threads.start("worker", () -> connect(machine, each, service))));
                Pause.of(Duration.ofMillis(10));
            }
        });
        return machine;
    }

    /** As under srun, the worker gets the environment of the host's command. */
    private void connect(Machine machine, Path pipes, Service service) {
        Map<String, String> env = Disk.read(pipes.resolve("env"))
                .orElseThrow()
                .lines()
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        try (OutputStream out = new FileOutputStream(pipes.resolve("out").toFile()) {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        super.write(bytes, offset, machine.cut ? 0 : length);
                    }

                    @Override
                    public void close() throws IOException {
                        Pause.until(() -> !machine.cut || closed, Duration.ofMinutes(2));
                        super.close();
                    }
                };
                InputStream in = new FileInputStream(pipes.resolve("in").toFile()) {
                    @Override
                    public int read(byte[] bytes, int offset, int length) throws IOException {
                        int count = super.read(bytes, offset, length);
                        Pause.until(() -> !machine.cut || closed, Duration.ofMinutes(2));
                        machine.bytesReceived.addAndGet(Math.max(0, count));
                        return count;
                    }
                }) {
            service.serve(machine, machine.caller(env), in, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
