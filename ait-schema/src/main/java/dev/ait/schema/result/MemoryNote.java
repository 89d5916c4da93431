package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A memory note. {@code attemptId} is the attempt that it came from, whose outcome decides its {@code standing}. */
public record MemoryNote(
        String id,
        @Nullable String topic,
        String body,
        String source,
        String createdAt,
        String updatedAt,
        Standing standing,
        @Nullable String attemptId,
        List<String> files) {}
