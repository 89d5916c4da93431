package dev.ait.schema.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/** A one-line reply to an event, a hook, a ping, a subscription, or any line that is refused. */
public sealed interface Ack {
    boolean ok();

    record Refusal(boolean ok, String error) implements Ack {
        public static Refusal of(String error) {
            return new Refusal(false, error);
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record EventAck(
            boolean ok,
            String eventId,
            String eventType,
            String attemptId,
            boolean duplicate,
            boolean mutated,
            @Nullable String warning)
            implements Ack {}

    /** What the hook prints, and its exit status. */
    record HookAck(boolean ok, String stdout, String stderr, int status) implements Ack {
        public static final HookAck SILENT = new HookAck(true, "", "", 0);
    }

    record Pong(boolean ok, long pid, String build) implements Ack {}

    record Subscribed(boolean ok) implements Ack {}
}
