package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@code ait stats}. */
public record Stats(String by, @Nullable String since, List<Row> rows, Row total) {
    /**
     * One agent, model or path. Tokens and cost are null where none were reported.
     *
     * @param linesLanded the lines that agents wrote in HEAD's commits
     * @param linesStanding how many of those lines are still in HEAD
     */
    public record Row(
            String key,
            long attempts,
            long promoted,
            long discarded,
            @Nullable Double promotionRate,
            @Nullable Long inputTokens,
            @Nullable Long cachedTokens,
            @Nullable Long outputTokens,
            @Nullable Double costUsd,
            long linesLanded,
            long linesStanding) {}
}
