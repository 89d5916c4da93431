package dev.ait.schema.result;

import com.fasterxml.jackson.annotation.JsonProperty;

/** The result of running one command on one tree: a {@code pre_merge} hook, or {@code ait attempt test}. */
public record Check(
        String attemptId,
        String treeOid,
        String source,
        String command,
        int exitCode,
        long durationMs,
        String at,
        String output) {
    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public boolean passed() {
        return exitCode == 0;
    }
}
