package dev.ait.schema.result;

import dev.ait.schema.Named;

/** How reliable a memory entry is. It depends on the outcome of the attempt that the entry came from. */
public enum Standing implements Named {
    /** Promoted, or written by a person outside any attempt. */
    SETTLED,
    /** The attempt has been neither promoted nor discarded yet. */
    OPEN,
    /** Failed, discarded or undone. */
    DROPPED;

    /** The wording shown to readers. */
    public String label() {
        return switch (this) {
            case SETTLED -> "settled";
            case OPEN -> "not landed";
            case DROPPED -> "tried and dropped";
        };
    }
}
