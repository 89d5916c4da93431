package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.TimeLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tracks the tool calls under way in one attempt, and which of them overlapped so that their changes are mixed. */
final class OpenToolCalls {
    /** A call whose end is never reported is dropped when the turn ends, or when more than this many are open. */
    private static final int MAX_OPEN = 256;

    /** After {@link #MAX_EMPTY_SCANS} scans in a row have found no change, scans are at least this far apart. */
    private static final Duration SCAN_INTERVAL = Duration.ofMillis(250);

    private static final int MAX_EMPTY_SCANS = 8;
    private static final int MAX_SESSIONS = 64;

    /** A call that the user has refused never ends. After this time it no longer keeps files from other calls. */
    private static final Duration MAX_RUNNING = Duration.ofMinutes(15);

    private final Map<String, Open> open = new LinkedHashMap<>();

    /** The event of each session's latest prompt. */
    private final LruCache<String, String> prompts = new LruCache<>(MAX_SESSIONS);

    private @Nullable String lastPrompted;
    private boolean unattributedChanges;
    private boolean startsAreReported;
    private boolean callsAreReported;
    private boolean turnSeen;
    private int emptyScans;
    private TimeLimit nextScan = TimeLimit.of(Duration.ZERO);

    /**
     * How a call ended.
     *
     * @param start null if the call's start was not reported
     * @param alone whether the changes since the last checkpoint can only be this call's
     * @param head what {@link #release} was given
     */
    record Ending(@Nullable Instant start, boolean alone, String head) {}

    /** A call that has been allowed to start. */
    record Running(Call call, Instant start) {}

    private static final class Open {
        private final Call call;
        private @Nullable Instant start;
        private boolean overlapped;
        private @Nullable String summary;
        private String head = "";

        Open(Call call) {
            this.call = call;
        }
    }

    synchronized void begin(Call call, @Nullable String summary) {
        if (open.size() >= MAX_OPEN) {
            open.remove(open.keySet().iterator().next());
        }
        startsAreReported = true;
        callsAreReported = true;
        Open begun = new Open(call);
        begun.summary = summary;
        // If a call with the same key is open, either both are running or the first never ran.
        begun.overlapped = open.remove(call.key()) != null && call.isCommand();
        begun.overlapped |= markOverlaps(call);
        open.put(call.key(), begun);
    }

    /**
     * Records that the call may start writing. {@code baselineRecorded} says whether earlier changes were checkpointed
     * in time, and {@code head} identifies the state of HEAD.
     */
    synchronized void release(Call call, boolean baselineRecorded, String head) {
        Open begun = open.get(call.key());
        if (begun != null) {
            begun.start = SystemClock.now();
            begun.head = head;
            begun.overlapped |= !baselineRecorded;
        }
    }

    synchronized Ending end(Call call) {
        Open begun = open.remove(call.key());
        boolean overlapped = markOverlaps(call);
        return begun == null
                ? new Ending(null, !overlapped && !unattributedChanges, "")
                : new Ending(begun.start, !overlapped && !begun.overlapped, begun.head);
    }

    synchronized List<Running> running() {
        Instant oldest = SystemClock.now().minus(MAX_RUNNING);
        return open.values().stream()
                .filter(each -> each.start != null && each.start.isAfter(oldest))
                .map(each -> new Running(each.call, requireNonNull(each.start)))
                .toList();
    }

    /** Whether everything that the agent has written is in a checkpoint, so that other changes are not its own. */
    synchronized boolean accountsForAll() {
        return turnSeen
                && callsAreReported
                && !unattributedChanges
                && running().stream().noneMatch(each -> each.call().effects().mayWrite());
    }

    synchronized void refuse(@Nullable String summary) {
        open.values().removeIf(call -> Objects.equals(call.summary, summary));
    }

    /** An edit does not count: one that is still open has usually failed. */
    synchronized boolean isWaiting() {
        return open.values().stream().anyMatch(other -> !other.call.isEdit());
    }

    /** Whether a command of another session is running, which means that it started this session's agent. */
    synchronized boolean isNested(@Nullable String session) {
        return session != null
                && open.values().stream()
                        .anyMatch(other -> other.call.isCommand()
                                && other.call.session() != null
                                && !session.equals(other.call.session()));
    }

    synchronized void prompted(String session, String eventId) {
        prompts.put(session, eventId);
        lastPrompted = session;
    }

    /** The prompt that a session is answering, if another session of the attempt has had a later one. */
    synchronized Optional<String> overtakenPrompt(@Nullable String session) {
        return Optional.ofNullable(session)
                .filter(own -> !own.equals(lastPrompted))
                .map(prompts::get);
    }

    /** Whether the agent has reported the start of any call, and so can be made to wait before it writes. */
    synchronized boolean startsAreReported() {
        return startsAreReported;
    }

    /** Notes that the agent has reported a call of any kind. */
    synchronized void callReported() {
        callsAreReported = true;
    }

    synchronized boolean callsAreReported() {
        return callsAreReported;
    }

    synchronized boolean hasSeenTurn() {
        return turnSeen;
    }

    /** Forgets the open calls, and notes that the worktree may have changes that belong to no known call. */
    synchronized void missed() {
        open.clear();
        unattributedChanges = true;
    }

    /** Notes that the whole worktree has just been checkpointed. */
    synchronized void caughtUp() {
        unattributedChanges = false;
    }

    /** As {@link #caughtUp}, at the start or end of a turn. From then on no call has gone unseen. */
    synchronized void caughtUpAtTurn() {
        turnSeen = true;
        caughtUp();
    }

    synchronized boolean shouldScan() {
        boolean scan = emptyScans < MAX_EMPTY_SCANS || nextScan.hasPassed();
        unattributedChanges |= !scan;
        return scan;
    }

    synchronized void scanned(boolean found) {
        emptyScans = found ? 0 : emptyScans + 1;
        nextScan = TimeLimit.of(SCAN_INTERVAL);
    }

    /** Marks the open calls that this one overlaps. Returns whether any of them may write to this one's files. */
    private boolean markOverlaps(Call call) {
        boolean disturbed = false;
        for (Open other : open.values()) {
            if (!call.isEdit() || !other.call.isEdit() || !Collections.disjoint(call.paths(), other.call.paths())) {
                other.overlapped = true;
                // Only commands count: an edit that is still open has usually failed, and another tool may just be a
                // wrapper around this call.
                disturbed |= other.call.isCommand();
            }
        }
        return disturbed;
    }
}
