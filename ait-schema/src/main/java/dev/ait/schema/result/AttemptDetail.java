package dev.ait.schema.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait attempt show}, and of the commands that change an attempt.
 *
 * @param files paths by kind ({@code changed}, {@code read}, {@code touched}, {@code held_back}); a kind with no
 *     paths is absent
 * @param localArtifacts always null: scripts written for the Python ait expect the key
 * @param host the machine that has or last had the attempt; null for one that works on this machine
 */
public record AttemptDetail(
        Attempt attempt,
        EvidenceSummary evidenceSummary,
        Outcome outcome,
        Map<String, List<String>> files,
        List<AttemptCommit> commits,
        List<Check> checks,
        List<MemoryGiven> memoryGiven,
        @Nullable String localArtifacts,
        @Nullable Gate gate,
        @Nullable String host) {

    /** The constructor of 0.1.0. */
    public AttemptDetail(
            Attempt attempt,
            EvidenceSummary evidenceSummary,
            Outcome outcome,
            Map<String, List<String>> files,
            List<AttemptCommit> commits,
            List<Check> checks,
            List<MemoryGiven> memoryGiven,
            @Nullable String localArtifacts) {
        this(attempt, evidenceSummary, outcome, files, commits, checks, memoryGiven, localArtifacts, null, null);
    }

    public List<String> files(FileKind kind) {
        return files.getOrDefault(kind.text(), List.of());
    }
}
