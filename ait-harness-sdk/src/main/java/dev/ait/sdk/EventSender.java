package dev.ait.sdk;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Event;
import dev.ait.schema.wire.EventPayload;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Delivers one attempt's events in order, each exactly once. An event keeps its id and its place in the queue until
 * the daemon has answered it, and the daemon ignores an id that it has seen.
 */
final class EventSender implements AutoCloseable {
    /** After this long without an answer, the daemon is checked, and replaced if it hangs. */
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(10);

    private final Endpoint endpoint;
    private final String attemptId;
    private final String token;
    private final Duration patience;
    private final Deque<Event> unanswered = new ArrayDeque<>();
    private @Nullable Connection connection;

    EventSender(Endpoint endpoint, String attemptId, String token, Duration patience) {
        this.endpoint = endpoint;
        this.attemptId = attemptId;
        this.token = token;
        this.patience = patience;
    }

    /**
     * Sends an event and returns the daemon's warning, if any. A refused event is dropped. An event that reached no
     * daemon stays queued.
     */
    Optional<String> send(EventPayload payload) {
        Event event = new Event(
                Event.VERSION,
                UUID.randomUUID().toString(),
                payload.eventType(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
                attemptId,
                token,
                payload);
        // Time spent waiting for the monitor counts towards the deadline.
        Deadline deadline = Deadline.after(patience);
        synchronized (this) {
            unanswered.removeIf(queued -> queued.payload() instanceof EventPayload.Heartbeat);
            unanswered.add(event);
            deliverAllBut(1, deadline);
            return deliverNext(deadline);
        }
    }

    /** Delivers what is still queued. */
    synchronized void flush() {
        unanswered.removeIf(queued -> queued.payload() instanceof EventPayload.Heartbeat);
        deliverAllBut(0, Deadline.after(patience));
    }

    @Override
    public synchronized void close() {
        if (connection != null) {
            Endpoint.drop(connection);
            connection = null;
        }
    }

    /** Delivers earlier events. Their calls have already returned, so a refusal is logged instead of thrown. */
    private void deliverAllBut(int last, Deadline deadline) {
        while (unanswered.size() > last) {
            try {
                deliverNext(deadline);
            } catch (AitException e) {
                if (e.code() == ErrorCode.DAEMON_UNAVAILABLE) {
                    throw e;
                }
                System.getLogger(EventSender.class.getName())
                        .log(System.Logger.Level.WARNING, "ait refused a delayed event: " + e.getMessage());
            }
        }
    }

    private Optional<String> deliverNext(Deadline deadline) {
        JsonNode ack = endpoint.persist(deadline, Endpoint.WithoutDaemon.WAIT, () -> exchangeNext(deadline));
        return Optional.ofNullable(ack.path("warning").textValue());
    }

    private JsonNode exchangeNext(Deadline deadline) throws IOException {
        try {
            if (connection == null) {
                connection = endpoint.connect();
            }
            connection.send(unanswered.element(), deadline.leftUpTo(ANSWER_TIMEOUT));
            String reply = connection.readLine(deadline.leftUpTo(ANSWER_TIMEOUT));
            if (reply != null) {
                unanswered.remove();
            }
            return Endpoint.acknowledgement(reply);
        } catch (IOException e) {
            // A late reply on this connection would be mistaken for the answer to the next event.
            close();
            throw e;
        }
    }
}
