package dev.ait.daemon.repo.store.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The tokens that one reply of a model used. Its id is the same in every copy of the session. */
public record ReplyUsage(String id, Instant at, @Nullable String model, TokenUsage usage) {
    public ReplyUsage costing(double usd) {
        return new ReplyUsage(
                id, at, model, new TokenUsage(usage.inputTokens(), usage.cachedTokens(), usage.outputTokens(), usd));
    }
}
