package dev.ait.daemon.swarm.merge;

import dev.ait.schema.Named;

/** What the merge queue does with an attempt that conflicts or fails the checks. */
public enum OnConflict implements Named {
    /** Asks the user, and skips the attempt if there is no user to ask. */
    ASK,
    SKIP,
    /** Sends it back to the attempt's agent. */
    AGENT
}
