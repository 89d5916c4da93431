package dev.ait.daemon.repo.store.model;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** What a conversation used. Input tokens are those not read from a cache; the cost is null unless it is known. */
public record Usage(
        long inputTokens,
        long cachedTokens,
        long outputTokens,
        @Nullable Double costUsd) {
    public static final Usage NONE = new Usage(0, 0, 0, null);

    /** From an agent whose count of the prompt includes what was read from a cache. */
    public static Usage ofPrompt(long promptTokens, long cachedTokens, long outputTokens) {
        return new Usage(Math.max(0, promptTokens - cachedTokens), cachedTokens, outputTokens, null);
    }

    public Usage plus(Usage other) {
        Double cost = costUsd == null && other.costUsd == null
                ? null
                : requireNonNullElse(costUsd, 0.0) + requireNonNullElse(other.costUsd, 0.0);
        return new Usage(
                inputTokens + other.inputTokens,
                cachedTokens + other.cachedTokens,
                outputTokens + other.outputTokens,
                cost);
    }
}
