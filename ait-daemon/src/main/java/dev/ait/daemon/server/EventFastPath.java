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
 * Most of a harness's events need only be stored, and handing each to its connection's thread and back would cost more
 * than that. One that is not stored here takes the usual way, which also says what is wrong.
 */
final class EventFastPath implements ClientConnection.Shortcut {
    private final DaemonActivity activity;
    private final Supplier<Optional<Services>> services;

    EventFastPath(DaemonActivity activity, Supplier<Optional<Services>> services) {
        this.activity = activity;
        this.services = services;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public boolean take(byte[] line, Executor loop, Consumer<Optional<Object>> done) {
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
        } catch (RuntimeException toldByTheUsualWay) {
            return Optional.empty();
        }
    }
}
