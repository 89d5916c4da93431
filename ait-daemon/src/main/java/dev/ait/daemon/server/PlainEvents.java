package dev.ait.daemon.server;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.Services;
import dev.ait.daemon.harness.EventParser;
import dev.ait.daemon.store.Store;
import dev.ait.daemon.store.Tx;
import dev.ait.schema.wire.Ack;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Most of a harness's events need only be stored, and handing each to its connection's thread and back would cost more
 * than that. Those that the event loop reads in one pass share one job of the writer. All of this runs on that loop.
 */
final class PlainEvents implements Peer.Shortcut {
    private final Activity activity;
    private final Supplier<Optional<Services>> services;
    private List<Taken> taken = new ArrayList<>();

    private record Taken(Function<Tx, Ack.EventAck> write, Consumer<Optional<Object>> done) {}

    PlainEvents(Activity activity, Supplier<Optional<Services>> services) {
        this.activity = activity;
        this.services = services;
    }

    @Override
    public boolean take(byte[] line, Executor loop, Consumer<Optional<Object>> done) {
        Services open = services.get().orElse(null);
        Function<Tx, Ack.EventAck> write =
                open == null ? null : writeOf(open, line).orElse(null);
        if (open == null || write == null || !activity.begin()) {
            return false;
        }
        if (taken.isEmpty()) {
            loop.execute(() -> store(open.repo.store(), loop));
        }
        taken.add(new Taken(write, done));
        return true;
    }

    private static Optional<Function<Tx, Ack.EventAck>> writeOf(Services open, byte[] line) {
        try {
            JsonNode message = Requests.parse(line);
            return message.has("type") ? Optional.empty() : open.events.plainWrite(EventParser.parse(message));
        } catch (RuntimeException toldByTheUsualWay) {
            return Optional.empty();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void store(Store store, Executor loop) {
        List<Taken> batch = taken;
        taken = new ArrayList<>();
        store.writeWithoutWaiting(tx ->
                        batch.stream().map(event -> event.write().apply(tx)).toList())
                .ifPresentOrElse(
                        later -> later.whenCompleteAsync((acks, failure) -> answer(batch, acks), loop),
                        () -> answer(batch, null));
    }

    /** With no acknowledgements nothing is stored. Each event then takes the usual way, and meets its own fate there. */
    private void answer(List<Taken> batch, @Nullable List<Ack.EventAck> acks) {
        for (int i = 0; i < batch.size(); i++) {
            activity.end();
            batch.get(i).done().accept(acks == null ? Optional.empty() : Optional.of(acks.get(i)));
        }
    }
}
