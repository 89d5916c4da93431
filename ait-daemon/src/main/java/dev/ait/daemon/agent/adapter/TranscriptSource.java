package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.redact.Redactor;
import java.nio.file.Path;
import java.time.Instant;

/**
 * What an adapter needs to find the files that its agent wrote during a run.
 *
 * @param files the adapter's private directory or, after a sandboxed run, the attempt's conversations
 */
public record TranscriptSource(
        Caller caller,
        Redactor redactor,
        Path files,
        boolean sandboxed,
        String attemptId,
        Path workspace,
        Instant since) {
    /** An event, as a hook would have reported it from {@code directory}. Reading it again gives the same id. */
    public record Entry(String id, Instant at, Path directory, HookReport report) {}
}
