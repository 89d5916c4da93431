package dev.ait.schema.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One try at an intent.
 *
 * @param workspaceRef the worktree's absolute path, even after its removal
 * @param baseRefName the branch that the attempt started from, and lands on by default
 * @param backupRef once the worktree is gone, a commit of its contents; null if it held nothing new
 * @param tokens the sum of input, cached and output tokens
 */
public record Attempt(
        String id,
        int schemaVersion,
        String name,
        String intentId,
        String intentTitle,
        int ordinal,
        String agentId,
        @Nullable String agentModel,
        @Nullable String agentHarness,
        @Nullable String agentHarnessVersion,
        String workspaceKind,
        String workspaceRef,
        boolean workspacePresent,
        String branch,
        String baseRefOid,
        @Nullable String baseRefName,
        String headOid,
        String startedAt,
        @Nullable String endedAt,
        @Nullable String heartbeatAt,
        ReportedStatus reportedStatus,
        VerifiedStatus verifiedStatus,
        @Nullable String rawTraceRef,
        @Nullable String logsRef,
        @Nullable String resultPromotionRef,
        @Nullable String resultPromotionOid,
        @Nullable Integer resultExitCode,
        @Nullable String backupRef,
        @Nullable String trashPath,
        @Nullable Integer port,
        @Nullable Long tokens,
        @Nullable Double costUsd) {
    /** The {@code schema_version} of result records. The Python ait's last was 7. */
    public static final int SCHEMA_VERSION = 8;

    /** The {@code workspace_kind} of a session that was only recorded, in the user's own checkout. */
    public static final String IN_PLACE = "checkout";

    public static final String CHECKER_SUFFIX = ":checker";

    @JsonIgnore
    public boolean isInPlace() {
        return workspaceKind.equals(IN_PLACE);
    }

    /** Whether this attempt exists only to give a checker a worktree for reading another attempt's work. */
    @JsonIgnore
    public boolean isCheckers() {
        return agentId.endsWith(CHECKER_SUFFIX);
    }

    public Path workspace() {
        return Path.of(workspaceRef);
    }
}
