package dev.ait.daemon.attempt.promote;

import dev.ait.schema.Named;

/** How an attempt lands. */
public enum PromoteStrategy implements Named {
    /** Its commits, replayed on the target. */
    REBASE,
    /** One commit with all its changes. */
    SQUASH,
    /** Its commits as they are, and a merge commit. */
    MERGE
}
