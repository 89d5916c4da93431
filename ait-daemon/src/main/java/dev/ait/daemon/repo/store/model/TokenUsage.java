package dev.ait.daemon.repo.store.model;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** What a conversation used. Input tokens are those not read from a cache; the cost is null unless it is known. */
public record TokenUsage(
        long inputTokens,
        long cachedTokens,
        long outputTokens,
        @Nullable Double costUsd) {
    public static final TokenUsage NONE = new TokenUsage(0, 0, 0, null);

    /** From an agent whose count of the prompt includes what was read from a cache. */
    public static TokenUsage ofPrompt(long promptTokens, long cachedTokens, long outputTokens) {
        return new TokenUsage(Math.max(0, promptTokens - cachedTokens), cachedTokens, outputTokens, null);
    }

    public TokenUsage plus(TokenUsage other) {
        Double cost = costUsd == null && other.costUsd == null
                ? null
                : requireNonNullElse(costUsd, 0.0) + requireNonNullElse(other.costUsd, 0.0);
        return new TokenUsage(
                inputTokens + other.inputTokens,
                cachedTokens + other.cachedTokens,
                outputTokens + other.outputTokens,
                cost);
    }
}
