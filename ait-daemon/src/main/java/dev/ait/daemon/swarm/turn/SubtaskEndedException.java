package dev.ait.daemon.swarm.turn;

import dev.ait.schema.result.Subtask;

/** Thrown when a subtask ends without a result. Its work stays in its attempt. */
public final class SubtaskEndedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Subtask.State state;
    private final String reason;

    public SubtaskEndedException(Subtask.State state, String reason) {
        super(reason, null, false, false);
        this.state = state;
        this.reason = reason;
    }

    public Subtask.State state() {
        return state;
    }

    public String reason() {
        return reason;
    }
}
