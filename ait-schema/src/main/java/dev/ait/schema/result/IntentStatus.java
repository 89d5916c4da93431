package dev.ait.schema.result;

import dev.ait.schema.Named;

/** An intent only moves forward: to running, then to finished once an attempt has succeeded. */
public enum IntentStatus implements Named {
    OPEN,
    RUNNING,
    FINISHED,
    ABANDONED,
    SUPERSEDED;

    /** Whether the intent was abandoned or superseded. */
    public boolean isWithdrawn() {
        return this == ABANDONED || this == SUPERSEDED;
    }
}
