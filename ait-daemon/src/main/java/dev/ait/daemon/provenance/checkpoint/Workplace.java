package dev.ait.daemon.provenance.checkpoint;

import dev.ait.schema.result.Attempt;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The state of checkpointing in one directory. An attempt has its worktree to itself, but all the attempts that work in
 * place in a checkout share that, with one queue and one chain of checkpoints.
 */
final class Workplace {
    private static final int MAX_ATTEMPTS = 64;
    private static final int MAX_BACKGROUND = 32;

    private final Map<String, OpenToolCalls> calls = new LinkedHashMap<>(16, 0.75f, true);
    private final Deque<ScanRule.Background> background = new ArrayDeque<>();
    private final CheckpointQueue queue;

    Workplace(PerAttemptExecutor executor, String key) {
        queue = new CheckpointQueue(executor, key, this::missed);
    }

    static String key(Attempt attempt) {
        return attempt.isInPlace() ? attempt.workspaceRef() : attempt.id();
    }

    CheckpointQueue queue() {
        return queue;
    }

    synchronized OpenToolCalls calls(Attempt attempt) {
        if (calls.size() > MAX_ATTEMPTS) {
            calls.remove(calls.keySet().iterator().next());
        }
        return calls.computeIfAbsent(attempt.id(), id -> new OpenToolCalls());
    }

    /** The calls that may be writing now, of all attempts. */
    synchronized List<OpenToolCalls.Running> running() {
        return calls.values().stream().flatMap(open -> open.running().stream()).toList();
    }

    synchronized void leftRunning(ScanRule.Background command) {
        background.addFirst(command);
        if (background.size() > MAX_BACKGROUND) {
            background.removeLast();
        }
    }

    /** Newest first. */
    synchronized List<ScanRule.Background> background() {
        return List.copyOf(background);
    }

    private synchronized void missed() {
        calls.values().forEach(OpenToolCalls::missed);
    }
}
