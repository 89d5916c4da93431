package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of {@code ait history}, and the result of {@code ait undo}.
 *
 * @param number identifies the operation to {@code ait undo}, as the id also does
 * @param undoes for an undo, the number of the operation that it reversed
 */
public record HistoryEntry(
        long number,
        String id,
        String kind,
        String summary,
        String at,
        List<String> attemptIds,
        @Nullable Long undoes,
        @Nullable Long undoneBy) {}
