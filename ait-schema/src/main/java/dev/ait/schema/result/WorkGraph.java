package dev.ait.schema.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Intents, newest first, with their attempts, files and commits.
 *
 * @param intentCount covers the whole repository, as do {@code attemptCount} and the memory counts
 * @param matchedIntentCount covers only what is listed, as do {@code matchedAttemptCount} and {@code summary}
 * @param truncated whether the limit left matching intents out
 * @param htmlPath the page, if one was written
 */
public record WorkGraph(
        String repoRoot,
        String statePath,
        String generatedAt,
        boolean initialized,
        int intentCount,
        int attemptCount,
        int matchedIntentCount,
        int matchedAttemptCount,
        boolean truncated,
        int memoryNoteCount,
        Map<String, Integer> memoryTopics,
        Map<String, String> filters,
        GraphSummary summary,
        List<GraphIntent> intents,
        @Nullable String htmlPath) {

    public record GraphSummary(
            Map<String, Integer> statusCounts,
            Map<String, Integer> outcomeCounts,
            Map<String, Integer> agentCounts,
            List<HotFile> hotFiles) {}

    public record HotFile(String path, int count) {}

    /** {@code untitled} means that nobody chose a title, so the title and the attempts' names may quote a prompt. */
    public record GraphIntent(
            String id,
            String shortId,
            String title,
            boolean untitled,
            @Nullable String kind,
            IntentStatus status,
            String createdAt,
            List<GraphAttempt> attempts) {

        /**
         * The status to display. An intent stays {@code running} after its attempts have failed, which would suggest
         * that an agent is at work, so it is shown as {@code open} when no attempt is running.
         */
        public String standing() {
            boolean idle = attempts.stream().noneMatch(attempt -> attempt.reportedStatus() == ReportedStatus.RUNNING);
            return (status == IntentStatus.RUNNING && idle ? IntentStatus.OPEN : status).text();
        }
    }

    /** {@code files} are by kind, such as {@code changed} and {@code read}. {@code prompts} is empty unless asked for. */
    public record GraphAttempt(
            String id,
            String shortId,
            String name,
            int ordinal,
            String agentId,
            @Nullable String agentModel,
            String startedAt,
            @Nullable String endedAt,
            ReportedStatus reportedStatus,
            VerifiedStatus verifiedStatus,
            String outcomeClass,
            String outcomeConfidence,
            String outcomeReasonsJson,
            String rawTraceRef,
            Map<String, List<String>> files,
            List<GraphCommit> commits,
            List<String> prompts) {

        public boolean changedNothing() {
            return outcomeClass.equals("succeeded_noop");
        }

        /** The changed files according to git or, until those are recorded, the files that tools wrote. */
        public List<String> written() {
            if (changedNothing()) {
                return List.of();
            }
            return files.getOrDefault(FileKind.CHANGED.text(), files.getOrDefault(FileKind.TOUCHED.text(), List.of()));
        }

        /** The verified status, or the reported status while that is pending. */
        public String status() {
            return verifiedStatus == VerifiedStatus.PENDING ? reportedStatus.text() : verifiedStatus.text();
        }
    }

    public record GraphCommit(
            String commitOid, String subject, long insertions, long deletions, List<String> touchedFiles) {}

    public WorkGraph withPage(String path) {
        return new WorkGraph(
                repoRoot,
                statePath,
                generatedAt,
                initialized,
                intentCount,
                attemptCount,
                matchedIntentCount,
                matchedAttemptCount,
                truncated,
                memoryNoteCount,
                memoryTopics,
                filters,
                summary,
                intents,
                path);
    }
}
