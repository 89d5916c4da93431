package dev.ait.daemon.server;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.harness.HarnessEventParser;
import dev.ait.schema.wire.Ack;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Handles simple harness events on the event loop. Most events only need storing, which costs less than a hand-off to
 * the connection's thread and back. An event that cannot be stored here goes to {@link ConnectionHandler}, which also
 * reports any error.
 */
final class EventFastPath implements ClientConnection.FastPath {
    private final DaemonActivity activity;
    private final Supplier<Optional<Services>> services;

    EventFastPath(DaemonActivity activity, Supplier<Optional<Services>> services) {
        this.activity = activity;
        this.services = services;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public boolean tryAnswer(byte[] line, Executor loop, Consumer<Optional<Object>> done) {
        if (!activity.begin()) {
            return false;
        }
        Optional<CompletableFuture<Ack.EventAck>> stored = services.get().flatMap(open -> store(open, line));
        stored.ifPresentOrElse(
                later -> later.whenCompleteAsync(
                        (ack, failure) -> {
                            activity.end();
                            done.accept(Optional.ofNullable(ack));
                        },
                        loop),
                activity::end);
        return stored.isPresent();
    }

    private static Optional<CompletableFuture<Ack.EventAck>> store(Services open, byte[] line) {
        try {
            JsonNode message = RequestParser.parse(line);
            return message.has("type")
                    ? Optional.empty()
                    : open.events.acceptWithoutWaiting(HarnessEventParser.parse(message));
        } catch (RuntimeException reportedByTheHandler) {
            return Optional.empty();
        }
    }
}
