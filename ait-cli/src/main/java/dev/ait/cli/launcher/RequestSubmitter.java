package dev.ait.cli.launcher;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import dev.ait.sdk.Connection;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Submits a request to the repository's daemon, starting it if necessary, or to a one-off JVM. */
final class RequestSubmitter {
    /** A daemon that takes longer to accept a request is unresponsive. */
    private static final Duration ACCEPT_LIMIT = Duration.ofSeconds(4);

    private enum Outcome {
        ACCEPTED,
        DROPPED,
        TIMED_OUT
    }

    private final JvmStarter jvm;

    RequestSubmitter(JvmStarter jvm) {
        this.jvm = jvm;
    }

    /** Returns the server that accepted the request, or empty if nothing was done and a retry may work. */
    Optional<CommandServer> submit(@Nullable StateDirectory state, Request.Command request) throws IOException {
        if (state == null || !state.exists()) {
            return Optional.of(submitToOneOff(request));
        }
        if (!state.isOurs()) {
            throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, "'" + state.name() + "' belongs to another user")
                    .hint("run ait as that user, or work in a clone of your own");
        }
        boolean passive = LauncherArguments.arePassive(request.argv());
        Optional<Connection> running = state.connect();
        if (running.isEmpty() && passive) {
            return Optional.of(submitToOneOff(request));
        }
        CommandServer server =
                new CommandServer.Daemon(running.isPresent() ? running.get() : new DaemonSpawner(jvm, state).start());
        // Read the pid before waiting: by the time-out, another caller may have replaced the daemon with a healthy one.
        long daemon = state.recordedPid();
        Outcome outcome = sendRequest(server, request);
        if (outcome == Outcome.ACCEPTED) {
            return Optional.of(server);
        }
        server.close();
        if (passive) {
            return Optional.of(submitToOneOff(request));
        }
        if (outcome == Outcome.TIMED_OUT) {
            state.killDaemon(daemon);
        }
        return Optional.empty();
    }

    private CommandServer submitToOneOff(Request.Command request) throws IOException {
        CommandServer server = new CommandServer.OneOff(jvm.startOneOff());
        if (sendRequest(server, request) != Outcome.ACCEPTED) {
            throw new AitException(ErrorCode.INTERNAL, "Java ended before it ran the command")
                    .hint("run install.sh again");
        }
        return server;
    }

    private static Outcome sendRequest(CommandServer server, Request.Command request) {
        try {
            server.send(request, ACCEPT_LIMIT);
            while (true) {
                Reply reply = server.receive(ACCEPT_LIMIT);
                if (reply instanceof Reply.Accepted) {
                    return Outcome.ACCEPTED;
                }
                if (reply instanceof Reply.Unknown refusal && refusal.error() != null) {
                    throw new AitException(
                            ErrorCode.INVALID_INPUT, "the daemon refused the request: " + refusal.error());
                }
            }
        } catch (SocketTimeoutException e) {
            return Outcome.TIMED_OUT;
        } catch (IOException e) {
            return Outcome.DROPPED;
        }
    }
}
