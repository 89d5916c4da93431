package dev.ait.schema.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait context}: what the next agent on an intent should know. {@code text} is the same content,
 * formatted for a model.
 */
public record IntentContext(
        Intent intent,
        List<Earlier> attempts,
        Map<String, List<String>> files,
        List<String> recommended,
        List<MemoryHit> memory,
        String text) {

    /** An attempt at the intent, with its memory note. */
    public record Earlier(
            String id,
            String name,
            int ordinal,
            String agentId,
            ReportedStatus reportedStatus,
            VerifiedStatus verifiedStatus,
            String startedAt,
            @Nullable String endedAt,
            @Nullable Integer resultExitCode,
            String workspaceRef,
            long toolCalls,
            long commandsRun,
            long fileReads,
            long fileWrites,
            long durationMs,
            Map<String, List<String>> files,
            List<String> commitOids,
            @Nullable String note) {}
}
