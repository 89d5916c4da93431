package dev.ait.daemon.repo.store.model;

import dev.ait.schema.Named;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happened in an attempt, already redacted. Its id is unique within the attempt. */
public record Observation(
        String id,
        Kind kind,
        Instant at,
        @Nullable String text,
        @Nullable ToolCall call) {
    public enum Kind implements Named {
        STARTED,
        HEARTBEAT,
        SESSION,
        PROMPT,
        TOOL,
        /** What the agent said at the end of a turn. */
        ANSWER,
        /** The agent asks the user for something. */
        WAITING,
        FINISHED,
        COMMITTED,
        REBASED,
        REWOUND,
        CHECK,
        /** An objection in spite of which the attempt was promoted. */
        OVERRIDE,
        /** A permission that an agent asked for with nobody there to give it. */
        REFUSED,
        PUSHED,
        PROMOTED,
        DISCARDED,
        UNDONE,
        WARNING
    }

    public record ToolCall(
            String tool,
            @Nullable String callId,
            Category category,
            long durationMs,
            boolean success,
            List<FileAccess> files) {}
}
