package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@code ait memory}. {@code text} is the same content formatted for reading, cut to the budget. */
public record MemorySummary(
        String repoRoot,
        List<RecentAttempt> recentAttempts,
        List<String> hotFiles,
        List<MemoryNote> notes,
        List<String> recommendations,
        String text) {

    public record RecentAttempt(
            String attemptId,
            String name,
            String intentTitle,
            IntentStatus intentStatus,
            String agentId,
            VerifiedStatus verifiedStatus,
            Standing standing,
            @Nullable Integer resultExitCode,
            String startedAt,
            List<String> changedFiles,
            List<String> commitOids) {}
}
