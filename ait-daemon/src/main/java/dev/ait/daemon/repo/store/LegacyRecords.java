package dev.ait.daemon.repo.store;

import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.EventPayload;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a database of the Python ait holds, oldest first, with current ids and redacted text. */
public record LegacyRecords(
        List<Intent> intents,
        List<OldAttempt> attempts,
        List<MemoryNoteTable.Note> notes,
        Map<String, String> aliases) {
    /** {@code directory} is the name of its worktree in {@code .ait/workspaces}. */
    public record OldAttempt(
            String id,
            String intentId,
            int ordinal,
            String agentId,
            @Nullable String model,
            @Nullable String harness,
            @Nullable String harnessVersion,
            String directory,
            String baseOid,
            @Nullable String target,
            String tokenHash,
            Lifecycle course,
            Counters counters,
            References references,
            Map<FileKind, List<String>> files,
            List<AttemptCommit> commits) {}

    /** When an attempt ran, and how it ended. */
    public record Lifecycle(
            String startedAt,
            @Nullable String endedAt,
            @Nullable String heartbeatAt,
            ReportedStatus reported,
            VerifiedStatus verified,
            @Nullable Integer exitCode,
            boolean interrupted,
            @Nullable String promotionRef) {}

    public record Counters(
            long toolCalls,
            long fileReads,
            long fileWrites,
            long commandsRun,
            long durationMs,
            EventPayload.Verification checks) {}

    /** Paths of files, usually relative to the repository's root. */
    public record References(
            @Nullable String trace,
            @Nullable String logs,
            @Nullable String command) {}
}
