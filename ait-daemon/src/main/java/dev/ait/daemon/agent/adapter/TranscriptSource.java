package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.redact.Redactor;
import java.nio.file.Path;
import java.time.Instant;

/**
 * Where to look for what an agent wrote down during a run.
 *
 * @param files the adapter's private directory
 */
public record TranscriptSource(
        Caller caller, Redactor redactor, Path files, String attemptId, Path workspace, Instant since) {
    /** What a hook would have reported from {@code directory}. An entry that is read twice has the same id. */
    public record Entry(String id, Instant at, Path directory, HookReport report) {}
}
