package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.EventPayload.Category;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records a checkpoint after each tool call that changed files, and at the start and end of each turn. No method throws
 * or blocks the agent for long. Changes that are missed are credited to the attempt as a whole.
 */
public final class ToolCheckpoints {

    private static final int MAX_NAMED_PATHS = 200;
    private static final int MAX_ATTEMPTS = 1000;

    private final Repo repo;
    private final Checkpoints checkpoints;
    private final LruCache<String, AttemptState> states = new LruCache<>(MAX_ATTEMPTS);

    private record AttemptState(OpenToolCalls open, CheckpointQueue queue) {}

    /**
     * A tool call that may write files.
     *
     * @param key identifies the call in the reports of both its start and its end
     * @param files the worktree's files that an edit names, or null for a call that may change any file
     */
    record Call(
            String key,
            @Nullable String session,
            Category category,
            @Nullable List<String> files) {
        boolean isEdit() {
            return files != null;
        }

        boolean isCommand() {
            return category == Category.COMMAND;
        }

        List<String> paths() {
            return requireNonNullElse(files, List.of());
        }
    }

    /** A tool call as the agent reported it. Relative paths are resolved against {@code directory}. */
    public record Report(
            Observation.ToolCall call,
            @Nullable String summary,
            @Nullable String session,
            Path directory) {}

    public ToolCheckpoints(Repo repo, Checkpoints checkpoints) {
        this.repo = repo;
        this.checkpoints = checkpoints;
    }

    public static boolean mayHaveWritten(Observation.ToolCall call) {
        return call.category() != Category.READ
                || call.files().stream().anyMatch(file -> file.access() == EventPayload.Access.WRITE);
    }

    /** Checkpoints earlier changes to the files that the call names, so that they are not credited to the call. */
    public void callStarts(Caller caller, Attempt attempt, Report report) {
        toCall(attempt, report).ifPresent(call -> {
            AttemptState state = state(attempt);
            state.open().begin(call);
            long before = SystemClock.millis() - 1;
            boolean done = recordPaths(
                    checkpointer(caller, attempt),
                    state,
                    call.paths(),
                    () -> checkpoints.creditAt(attempt, before),
                    found -> {});
            state.open().release(call, done);
            if (!call.isEdit()) {
                FileClock.catchUp(repo.layout().state());
            }
        });
    }

    /** Checkpoints the call's changes. Its event must already be stored. */
    public void callEnds(Caller caller, Attempt attempt, Report report, String eventId) {
        toCall(attempt, report).ifPresent(call -> {
            Instant end = SystemClock.now();
            AttemptState state = state(attempt);
            OpenToolCalls open = state.open();
            OpenToolCalls.Ending ending = open.end(call);
            Instant start = ending.start();
            boolean unlikelyWriter = start == null && !call.isEdit() && call.category() == Category.OTHER;
            if (unlikelyWriter || (call.isEdit() && call.paths().isEmpty()) || (start == null && !open.shouldScan())) {
                return;
            }
            Supplier<Credit> own =
                    () -> checkpoints.agent(attempt, end.toEpochMilli()).withCall(ending.alone() ? eventId : null);
            if (call.isEdit()) {
                recordPaths(checkpointer(caller, attempt), state, call.paths(), own, open::scanned);
                return;
            }
            state.queue().readWorktree(() -> {
                Credit credit = own.get();
                Credit earlier = start == null ? credit : checkpoints.creditAt(attempt, start.toEpochMilli());
                open.scanned(checkpointer(caller, attempt)
                        .recordAll(time -> time.isAfter(end)
                                ? Optional.empty()
                                : Optional.of(start != null && time.isBefore(start) ? earlier : credit)));
                open.caughtUp();
            });
            // An agent that reports the starts of its calls can wait at its next write. Any other must wait now.
            if (start == null) {
                state.queue().awaitWorktreeReads();
            }
        });
    }

    /**
     * Checkpoints the worktree at a prompt or at the end of a turn.
     *
     * @param late whether the report is being replayed because no daemon was running when it was made
     */
    public void turnBoundary(
            Caller caller, Attempt attempt, @Nullable String session, EventLookup.Boundary boundary, boolean late) {
        AttemptState state = state(attempt);
        OpenToolCalls open = state.open();
        if (!isOnDisk(attempt) || open.isNested(session)) {
            return;
        }
        open.missed();
        Instant at = Instant.ofEpochMilli(boundary.atMs() + 1);
        // At a prompt, an agent that reports the starts of its calls can wait at its first write instead. After a turn,
        // nothing would stop the person from editing, so the hook waits.
        boolean waits = !late && (boundary.endsTurn() || !open.startsAreReported());
        Runnable work = () -> {
            boolean first = repo.store()
                    .read(tx -> Checkpoints.boundary(tx, attempt.id()).isEmpty()
                            && tx.eventLookup()
                                    .last(
                                            1,
                                            attempt.id(),
                                            Checkpoints.runStart(tx, attempt.id()),
                                            boundary.atMs(),
                                            Observation.Kind.TOOL)
                                    .isEmpty());
            Credit unknown = Credit.of(attempt.id(), Blame.Origin.UNKNOWN);
            Credit credit = first && !boundary.endsTurn()
                    ? Credit.of(attempt.id(), Blame.Origin.HUMAN)
                    : checkpoints.creditAt(attempt, boundary.atMs() - 1);
            // If the previous turn never reported its end, the changes may be the agent's or the person's.
            Credit before = !boundary.endsTurn() && credit.author() == Blame.Origin.AGENT ? unknown : credit;
            // Files changed since a late report may be the agent's or the person's, and get no author. A late first
            // prompt needs no checkpoint: the agent had only just started, so the changes are its own.
            if (!late || !first || boundary.endsTurn()) {
                checkpointer(caller, attempt)
                        .recordAll(time -> Optional.of(!waits && time.isAfter(at) ? unknown : before));
            }
            repo.store().update(tx -> tx.eventLookup().setBoundary(attempt.id(), boundary));
            if (!late) {
                open.caughtUp();
            }
        };
        state.queue().readWorktree(work);
        if (waits) {
            state.queue().awaitWorktreeReads();
        }
    }

    /** After a crash, records the checkpoint of a prompt that was acknowledged before git had finished. */
    public void resume(Caller caller, Attempt attempt) {
        repo.store()
                .read(tx -> Checkpoints.boundary(tx, attempt.id()).stream()
                        .flatMap(last -> tx
                                .eventLookup()
                                .last(1, attempt.id(), last.atMs() + 1, Long.MAX_VALUE, Observation.Kind.PROMPT)
                                .stream())
                        .findFirst())
                .ifPresent(prompt ->
                        turnBoundary(caller, attempt, null, new EventLookup.Boundary(prompt.atMs(), false), true));
    }

    /** Notes a call that was reported too late to separate its changes from others. */
    public void callMissed(Attempt attempt) {
        state(attempt).open().missed();
    }

    private synchronized AttemptState state(Attempt attempt) {
        AttemptState state = states.get(attempt.id());
        if (state == null) {
            OpenToolCalls open = new OpenToolCalls();
            state = new AttemptState(open, new CheckpointQueue(checkpoints.executor(), attempt.id(), open::missed));
            states.put(attempt.id(), state);
        }
        return state;
    }

    private WorktreeCheckpointer checkpointer(Caller caller, Attempt attempt) {
        return new WorktreeCheckpointer(repo, checkpoints, caller, attempt);
    }

    /**
     * Checkpoints the given paths. The agent usually waits only while the files are copied. Returns whether it can now
     * write without affecting a pending checkpoint.
     */
    private static boolean recordPaths(
            WorktreeCheckpointer checkpointer,
            AttemptState state,
            List<String> paths,
            Supplier<Credit> credit,
            Consumer<Boolean> found) {
        boolean caughtUp = state.queue().awaitWorktreeReads();
        if (paths.isEmpty()) {
            return caughtUp;
        }
        Optional<List<CapturedFile>> copies =
                CapturedFile.of(checkpointer.attempt().workspace(), paths);
        if (copies.isPresent()) {
            state.queue().fromCopies(() -> found.accept(checkpointer.recordCopies(copies.get(), credit)));
            return caughtUp;
        }
        state.queue().readWorktree(() -> found.accept(checkpointer.recordPaths(paths, credit)));
        return caughtUp && state.queue().awaitWorktreeReads();
    }

    /** Resolves symbolic links, because an edit through a link changes the link's target. */
    private static Path real(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException absent) {
            return file.normalize();
        }
    }

    private static boolean isOnDisk(Attempt attempt) {
        return attempt.workspacePresent() && Files.isDirectory(attempt.workspace());
    }

    private static Optional<Call> toCall(Attempt attempt, Report report) {
        Observation.ToolCall call = report.call();
        List<String> named = call.files().stream()
                .filter(file -> file.access() == EventPayload.Access.WRITE)
                .map(EventPayload.FileAccess::path)
                .toList();
        if (!mayHaveWritten(call) || !isOnDisk(attempt)) {
            return Optional.empty();
        }
        boolean edit = call.category() != Category.COMMAND
                && !named.isEmpty()
                && named.size() <= MAX_NAMED_PATHS
                && named.stream().allMatch(path -> ByteStrings.fitsFileName(path) && path.indexOf(0) < 0);
        List<String> paths = !edit
                ? null
                : named.stream()
                        .map(path -> real(report.directory().resolve(path)))
                        .filter(file -> file.startsWith(attempt.workspace()) && !file.equals(attempt.workspace()))
                        .map(file -> attempt.workspace().relativize(file).toString())
                        .distinct()
                        .toList();
        String key = requireNonNullElse(call.callId(), call.tool() + " " + named + " " + report.summary());
        return Optional.of(new Call(key, report.session(), call.category(), paths));
    }
}
