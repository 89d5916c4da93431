package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.TimeLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tool calls that are under way in one attempt, and which of them got in each other's way. */
final class OpenToolCalls {
    /** Calls whose end is never reported are dropped with the turn, or past this many. */
    private static final int MAX_OPEN = 256;

    /** Reports that come faster than this, and keep finding nothing, are not each worth a look. */
    private static final Duration BURST = Duration.ofMillis(250);

    private static final int FRUITLESS_LOOKS = 8;

    private final Map<String, Open> open = new LinkedHashMap<>();
    private boolean unseenWork;
    private boolean startsAreReported;
    private int fruitless;
    private TimeLimit burst = TimeLimit.of(Duration.ZERO);

    /** How a call ended. {@code start} is null if it was not seen, and {@code alone} says that its changes are its own. */
    record Ending(@Nullable Instant start, boolean alone) {}

    private static final class Open {
        private final ToolCheckpoints.Call call;
        private @Nullable Instant start;
        private boolean crossed;

        Open(ToolCheckpoints.Call call) {
            this.call = call;
        }
    }

    /** Returns whether it may be writing alongside another. */
    synchronized boolean begin(ToolCheckpoints.Call call) {
        if (open.size() >= MAX_OPEN) {
            open.remove(open.keySet().iterator().next());
        }
        startsAreReported = true;
        Open begun = new Open(call);
        // Two calls that cannot be told apart are at work together, or the first never ran.
        begun.crossed = open.remove(call.key()) != null && call.isCommand();
        begun.crossed |= cross(call);
        open.put(call.key(), begun);
        return begun.crossed;
    }

    /** From now on the call may write. */
    synchronized void release(ToolCheckpoints.Call call, boolean baselineTaken) {
        Open begun = open.get(call.key());
        if (begun != null) {
            begun.start = SystemClock.now();
            begun.crossed |= !baselineTaken;
        }
    }

    synchronized Ending end(ToolCheckpoints.Call call) {
        Open begun = open.remove(call.key());
        boolean crossed = cross(call);
        return begun == null
                ? new Ending(null, !crossed && !unseenWork)
                : new Ending(begun.start, !crossed && !begun.crossed);
    }

    /** Whether another conversation's command is running: the agent that speaks now was started by it. */
    synchronized boolean isNested(@Nullable String session) {
        return session != null
                && open.values().stream()
                        .anyMatch(other -> other.call.isCommand()
                                && other.call.session() != null
                                && !session.equals(other.call.session()));
    }

    /** Whether the agent has been seen to ask before it writes. */
    synchronized boolean startsAreReported() {
        return startsAreReported;
    }

    /** A report came too late to be acted on. */
    synchronized void missed() {
        open.clear();
        unseenWork = true;
    }

    /** Every file has just been checkpointed. */
    synchronized void caughtUp() {
        unseenWork = false;
    }

    synchronized boolean isWorthALook() {
        boolean worth = fruitless < FRUITLESS_LOOKS || burst.hasPassed();
        unseenWork |= !worth;
        return worth;
    }

    synchronized void looked(boolean found) {
        fruitless = found ? 0 : fruitless + 1;
        burst = TimeLimit.of(BURST);
    }

    /** Marks the open calls that this one can disturb, and returns whether one of them can disturb it. */
    private boolean cross(ToolCheckpoints.Call call) {
        boolean disturbed = false;
        for (Open other : open.values()) {
            if (!call.isEdit() || !other.call.isEdit() || !Collections.disjoint(call.paths(), other.call.paths())) {
                other.crossed = true;
                // An edit that is still open has as a rule failed, and other tools may only wrap this one.
                disturbed |= other.call.isCommand();
            }
        }
        return disturbed;
    }
}
