package dev.ait.daemon.repo.store.model;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** Token counts and their cost. Input tokens exclude those read from a cache. The cost is null if it is unknown. */
public record TokenUsage(
        long inputTokens,
        long cachedTokens,
        long outputTokens,
        @Nullable Double costUsd) {
    public static final TokenUsage NONE = new TokenUsage(0, 0, 0, null);

    /** Converts the counts of an agent whose prompt tokens include the cached ones. */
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
