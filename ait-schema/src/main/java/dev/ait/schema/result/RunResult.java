package dev.ait.schema.result;

/** The result of {@code ait run}. */
public record RunResult(
        String intentId,
        String attemptId,
        String name,
        String workspaceRef,
        int exitCode,
        String commandStdout,
        String commandStderr,
        AttemptDetail attempt) {}
