package dev.ait.cli.core;

import dev.ait.schema.Named;

/** The values of {@code --format}. */
public enum OutputFormat implements Named {
    TEXT,
    JSON,
    JSONL,
    TABLE,
    CSV,
    AGENT_TRACE,
    GIT_AI;

    /** Whether only {@code ait export} accepts this format. */
    boolean isForExport() {
        return this == CSV || this == AGENT_TRACE || this == GIT_AI;
    }

    /** The name as typed on the command line. */
    @Override
    public String toString() {
        return text().replace('_', '-');
    }
}
