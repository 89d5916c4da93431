package dev.ait.sdk;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A daemon's socket, with retries that get a request through while the daemon starts or is replaced. */
final class Endpoint {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(10);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

    private final Path socket;
    private final DaemonStarter starter;

    /** An operation that is safe to repeat after it has thrown an {@link IOException}. */
    interface Exchange<T> {
        T run() throws IOException;
    }

    /** What to do when no daemon can be started. */
    enum WithoutDaemon {
        FAIL,
        /** Keep trying until the deadline, since another process may start one. */
        WAIT
    }

    Endpoint(Path socket, DaemonStarter starter) {
        this.socket = socket;
        this.starter = starter;
    }

    Connection connect() throws IOException {
        return Connection.open(socket);
    }

    /**
     * Retries the exchange until it succeeds or the deadline passes. Between tries, starts a daemon if none is running.
     */
    <T> T persist(Deadline deadline, WithoutDaemon choice, Exchange<T> exchange) {
        IOException startFailure = null;
        Duration pause = FIRST_PAUSE;
        while (true) {
            try {
                return exchange.run();
            } catch (IOException e) {
                if (deadline.hasPassed() || (startFailure != null && choice == WithoutDaemon.FAIL)) {
                    throw unreachable(startFailure == null ? e : startFailure);
                }
            }
            try {
                TimeUnit.NANOSECONDS.sleep(deadline.leftUpTo(pause).toNanos());
                startFailure = deadline.hasPassed() ? startFailure : tryStart(deadline);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, "interrupted while waiting for the daemon", e);
            }
            pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        }
    }

    /** Parses what {@link Connection#readLine} returned. */
    static <T> T parse(@Nullable String line, Class<T> type) throws EOFException {
        if (line == null) {
            throw new EOFException("the daemon closed the connection");
        }
        try {
            return Json.mapper().readValue(line, type);
        } catch (JsonProcessingException e) {
            throw unreadable(e);
        }
    }

    /** Parses a single reply, and throws if it is a refusal. */
    static JsonNode acknowledgement(@Nullable String line) throws EOFException {
        JsonNode reply = parse(line, JsonNode.class);
        if (!reply.path("ok").asBoolean()) {
            throw new AitException(ErrorCode.INVALID_INPUT, reply.path("error").asText("the daemon refused"));
        }
        return reply;
    }

    static AitException unreadable(JsonProcessingException e) {
        return new AitException(ErrorCode.INTERNAL, "cannot read the daemon's reply: " + e.getOriginalMessage(), e);
    }

    /** Closes a connection that is finished or has already failed, and only logs any error. */
    static void drop(Connection connection) {
        try {
            connection.close();
        } catch (IOException e) {
            System.getLogger(Endpoint.class.getName()).log(System.Logger.Level.DEBUG, "cannot close the socket", e);
        }
    }

    private @Nullable IOException tryStart(Deadline deadline) throws InterruptedException {
        try {
            starter.start(deadline);
            return null;
        } catch (IOException e) {
            return e;
        }
    }

    private AitException unreachable(IOException cause) {
        return new AitException(
                        ErrorCode.DAEMON_UNAVAILABLE,
                        "cannot reach a daemon at %s: %s".formatted(socket, cause.getMessage()),
                        cause)
                .hint("run 'ait daemon start' in the repository");
    }
}
