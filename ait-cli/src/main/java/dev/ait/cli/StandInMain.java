package dev.ait.cli;

import dev.ait.daemon.agent.host.StandIn;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.JavaProgram;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import dev.ait.sdk.Connection;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The JVM of a {@link StandIn}. Its argument is the file with its order, in the directory of the run's channel. */
public final class StandInMain implements UserChannel {
    private static final Duration DAEMON_LIMIT = Duration.ofSeconds(60);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(11);

    private final StandIn.Order order;
    private final Path socket;
    private final Caller caller;
    private volatile boolean signalled;
    private volatile boolean unread;
    private volatile boolean ended;

    private StandInMain(Path file) {
        order = Json.read(Disk.read(file).orElseThrow(), StandIn.Order.class);
        Disk.delete(file);
        socket = file.resolveSibling(RepoLocation.SOCKET);
        caller = new Caller(order.layout().root(), JavaProgram.usersEnvironment(), this);
    }

    public static void main(String[] args) {
        new StandInMain(Path.of(args[0])).run();
    }

    @Override
    public boolean hasLeft() {
        return signalled || unread;
    }

    /** After a signal, the agent is ended and its last changes are fetched. The JVM then exits as the signal asks. */
    private void run() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            signalled = true;
            Pause.until(() -> ended, STOP_LIMIT);
        }));
        int status;
        try {
            status = new StandIn(order, this::print, this::deliver).run(caller);
        } finally {
            ended = true;
        }
        if (!signalled) {
            Runtime.getRuntime().halt(status);
        }
    }

    private void print(String text, boolean error) {
        PrintStream stream = error ? System.err : System.out;
        stream.writeBytes(ByteStrings.encode(text));
        if (stream.checkError()) {
            unread = true;
        }
    }

    /** A new daemon opens the channel again, and ignores a hook that the last one had stored. */
    private Ack.HookAck deliver(Request.Hook hook) {
        for (TimeLimit limit = TimeLimit.of(DAEMON_LIMIT); !limit.hasPassed(); ) {
            try (Connection connection = Connection.open(socket)) {
                connection.send(hook, limit.remaining());
                String line = connection.readLine(limit.remaining());
                if (line != null) {
                    Ack.HookAck reply = Json.read(line, Ack.HookAck.class);
                    return reply.ok() ? reply : Ack.HookAck.SILENT;
                }
            } catch (IOException noDaemon) {
                List<String> start = new ArrayList<>(order.launcher());
                start.addAll(List.of("daemon", "start"));
                Map<String, String> env = new HashMap<>(caller.env());
                env.remove(Caller.ATTEMPT_VARIABLE);
                Processes.succeeds(Processes.builder(start, caller.cwd(), env), DAEMON_LIMIT);
            }
            Pause.of(Duration.ofMillis(200));
        }
        return Ack.HookAck.SILENT;
    }
}
