package dev.ait.daemon.provenance.checkpoint;

import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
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
    /** Each takes a block of the disk for its commit, its file and every directory above that. */
    static final int CHECKPOINTS_PER_PACK = 200;

    private final Map<String, OpenToolCalls> calls = new LinkedHashMap<>(16, 0.75f, true);
    private final Deque<ScanRule.Background> background = new ArrayDeque<>();
    private final CheckpointQueue queue;

    private volatile Path directory;
    private volatile FileWatch watch;
    private final SettledFiles settled = new SettledFiles();
    /** The checkpoint that the watch and the settled files compare the directory with, and the one before it. */
    private List<String> baseline = List.of("");

    private int unpacked;

    Workplace(PerAttemptExecutor executor, FileWatches watches, Attempt attempt) {
        queue = new CheckpointQueue(executor, key(attempt), this::missed);
        directory = attempt.workspace();
        watch = new FileWatch(watches, directory);
    }

    /** For a worktree that has been renamed. */
    void moveTo(FileWatches watches, Path moved) {
        watch.close();
        watch = new FileWatch(watches, moved);
        directory = moved;
    }

    Path directory() {
        return directory;
    }

    FileWatch watch() {
        return watch;
    }

    SettledFiles settled() {
        return settled;
    }

    /** Whether this is the checkpoint that is compared with. While the next one is being stored, it still counts. */
    synchronized boolean isAt(String checkpoint) {
        return baseline.contains(checkpoint);
    }

    /** If this checkpoint was made in another way, as by a rebase, forgets what is known of the files. */
    void compareWith(String checkpoint) {
        synchronized (this) {
            if (baseline.get(0).equals(checkpoint)) {
                return;
            }
        }
        watch.missed();
        settled.remember(Map.of());
        synchronized (this) {
            baseline = List.of(checkpoint);
        }
    }

    synchronized void advance(String checkpoint) {
        baseline = List.of(checkpoint, baseline.get(0));
    }

    /** Counts a checkpoint, and returns whether there are now enough new ones for a pack. */
    synchronized boolean countForPack() {
        unpacked = (unpacked + 1) % CHECKPOINTS_PER_PACK;
        return unpacked == 0;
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
        baseline = List.of("");
    }
}
