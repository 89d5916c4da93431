package dev.ait.daemon.swarm.merge;

import dev.ait.schema.Named;

/** What the merge queue does with an attempt that conflicts or fails the checks. */
public enum OnConflict implements Named {
    /** Leaves the choice to the person, and skips if there is none. */
    ASK,
    SKIP,
    /** Sends it back to the attempt's agent. */
    AGENT
}
