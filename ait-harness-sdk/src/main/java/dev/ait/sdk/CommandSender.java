package dev.ait.sdk;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.List;

/** Runs commands in the daemon, each on its own connection and at most once. */
final class CommandSender {
    private final Endpoint endpoint;
    private final Path directory;
    private final AitOptions options;

    CommandSender(Endpoint endpoint, Path directory, AitOptions options) {
        this.endpoint = endpoint;
        this.directory = directory;
        this.options = options;
    }

    <T> T run(List<String> argv, Class<T> result) {
        Request request = new Request.Command(argv, directory.toString(), options.environment(), null, null, null);
        Deadline deadline = Deadline.after(options.patience());
        String output = endpoint.persist(deadline, Endpoint.WithoutDaemon.FAIL, () -> exchange(request, deadline));
        try {
            return Json.mapper().readValue(output, result);
        } catch (JsonProcessingException e) {
            throw Endpoint.unreadable(e);
        }
    }

    /** An {@link IOException} causes a retry, so it is thrown only if the daemon cannot have accepted the command. */
    private String exchange(Request request, Deadline deadline) throws IOException {
        Connection connection = endpoint.connect();
        try {
            connection.send(request, deadline.left());
            Reply first;
            try {
                first = Endpoint.parse(connection.readLine(deadline.left()), Reply.class);
            } catch (SocketTimeoutException e) {
                // Do not retry: a slow daemon may still run the request.
                throw outcomeUnknown(e);
            }
            return output(connection, first);
        } finally {
            Endpoint.drop(connection);
        }
    }

    /** Collects stdout. There is no deadline, because project hooks can run for any length of time. */
    private static String output(Connection connection, Reply first) {
        StringBuilder stdout = new StringBuilder();
        StringBuilder stderr = new StringBuilder();
        try {
            for (Reply reply = first; ; reply = Endpoint.parse(connection.readLine(), Reply.class)) {
                if (reply instanceof Reply.Out out) {
                    stdout.append(out.data());
                } else if (reply instanceof Reply.Err err) {
                    stderr.append(err.data());
                } else if (reply instanceof Reply.Unknown unknown && unknown.error() != null) {
                    throw new AitException(ErrorCode.INVALID_INPUT, unknown.error());
                } else if (reply instanceof Reply.Exit exit) {
                    check(exit, stdout.isEmpty(), stderr.toString().strip());
                    return stdout.toString();
                }
            }
        } catch (IOException e) {
            throw outcomeUnknown(e);
        }
    }

    /**
     * Throws if the command failed. A non-zero status with a result and no error, as after a failed verification, is
     * not a failure: the result shows it.
     */
    private static void check(Reply.Exit exit, boolean noResult, String stderr) {
        if (exit.error() != null) {
            throw exit.error().toException();
        }
        if (exit.status() != 0 && noResult) {
            throw new AitException(
                    exit.status() == ErrorCode.USAGE.exitStatus() ? ErrorCode.USAGE : ErrorCode.INTERNAL,
                    stderr.isEmpty() ? "the command exited with " + exit.status() : stderr);
        }
    }

    private static AitException outcomeUnknown(IOException cause) {
        return new AitException(
                        ErrorCode.DAEMON_UNAVAILABLE, "lost the daemon during a command: " + cause.getMessage(), cause)
                .hint("the command may have taken effect: check before you repeat it");
    }
}
