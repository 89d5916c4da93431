package dev.ait.daemon.repo.store.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What one reply of a model used. Its id is the same in every copy of the conversation. */
public record Charge(String id, Instant at, @Nullable String model, Usage usage) {
    public Charge costing(double usd) {
        return new Charge(
                id, at, model, new Usage(usage.inputTokens(), usage.cachedTokens(), usage.outputTokens(), usd));
    }
}
