package dev.ait.schema.result;

import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait daemon start|stop|status}. If there is a {@code pid} but {@code running} is false, the
 * daemon exists and does not answer.
 */
public record DaemonStatus(
        boolean running,
        @Nullable Long pid,
        @Nullable String build,
        String socketPath,
        String pidFile,
        String logPath) {}
