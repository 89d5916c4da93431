package dev.ait.cli;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.ListTables;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.server.CommandExchange;
import dev.ait.daemon.server.Daemon;
import dev.ait.daemon.server.HookWarmUp;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.io.OutputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Sends dummy agent hooks and commands to a new daemon until the JIT has compiled their code. A daemon stops when
 * it is idle, so few daemons would serve enough real requests for that.
 */
final class WarmUp implements CommandExchange {
    /** The JVM compiles a method after about 256 calls. */
    private static final int ROUNDS = 300;

    private final Daemon daemon;
    private final Path socket;
    private final Caller self;
    private long requestsSent;

    WarmUp(Daemon daemon, Path socket) {
        this.daemon = daemon;
        this.socket = socket;
        this.self = Caller.background(daemon.layout().root());
    }

    void startUnlessDisabled() {
        if (!self.variable("AIT_WARM_UP").equals(Optional.of("0"))) {
            new Thread(this::run, "warm-up").start();
        }
    }

    private void run() {
        try {
            if (daemon.awaitQuiet(requestsSent) && rehearse(ROUNDS, () -> daemon.awaitQuiet(requestsSent))) {
                Log.info("warmed up");
            }
        } catch (IOException | AitException e) {
            Log.info("the warm-up ended early: " + e.getMessage());
        }
    }

    /** Returns false if {@code goOn}, which is asked before each round, did. */
    boolean rehearse(int rounds, BooleanSupplier goOn) throws IOException {
        try (HookWarmUp scratch = new HookWarmUp(daemon.layout(), self)) {
            for (int i = 0; i < rounds; i++) {
                if (!goOn.getAsBoolean()) {
                    return false;
                }
                round(scratch);
            }
            return true;
        }
    }

    /**
     * Sends a hook and a command that need no database: the daemon ignores hooks from an unknown agent. Then calls the
     * code that real ones would reach, on the scratch database.
     */
    private void round(HookWarmUp scratch) throws IOException {
        String cwd = self.cwd().toString();
        String payload = Json.compact(Map.of("input", Map.of("text", "a line of text\n".repeat(20)), "duration", 1));
        sendRequest(new Request.Hook(
                "warm-up", "warm-up", 0, cwd, Map.of(Caller.ATTEMPT_VARIABLE, "warm-up"), payload, false));
        sendRequest(
                new Request.Command(List.of("daemon", "status"), cwd, self.env(), Request.Terminal.NONE, null, null));
        daemon.servicesIfOpen().ifPresent(services -> services.hooks.warmUp(payload));

        ListTables.attempts(new Console(this, Request.Terminal.NONE, self.env()), scratch.round());
    }

    private void sendRequest(Request request) throws IOException {
        requestsSent++;
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
            Channels.newOutputStream(channel).write(Json.line(request));
            Channels.newInputStream(channel.shutdownOutput()).transferTo(OutputStream.nullOutputStream());
        }
    }

    @Override
    public void send(List<Reply> replies) {}

    @Override
    public Optional<Request> receive() {
        return Optional.empty();
    }
}
