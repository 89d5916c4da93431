package dev.ait.schema.result;

import java.util.List;

/** The result of {@code ait attempt diff}: the changes from the base to the current files, committed or not. */
public record AttemptDiff(String attemptId, String baseOid, String treeOid, List<FileChange> files, String patch) {
    /** Line counts are 0 for a binary file. */
    public record FileChange(String path, long insertions, long deletions, boolean binary) {}
}
