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
 * Takes a checkpoint after each tool call that changed files, and at each start and end of a turn. No method throws, and
 * none keeps the agent waiting for long: what is missed is credited to the attempt as a whole.
 */
public final class ToolCheckpoints {

    private static final int MAX_NAMED_PATHS = 200;
    private static final int MAX_ATTEMPTS = 1000;

    private final Repo repo;
    private final Checkpoints checkpoints;
    private final LruCache<String, Watch> watches = new LruCache<>(MAX_ATTEMPTS);

    private record Watch(OpenToolCalls open, CheckpointQueue queue) {}

    /**
     * A call that may write.
     *
     * @param key the same at its start and its end
     * @param files for an edit, the files of the worktree that it names; null for a call that may change any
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

    /** What an agent said of a call. Relative paths start at {@code directory}. */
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

    /** Sets apart what was changed before the call, so that it is not taken for the call's. */
    public void callStarts(Caller caller, Attempt attempt, Report report) {
        toCall(attempt, report).ifPresent(call -> {
            Watch watch = watch(attempt);
            watch.open().begin(call);
            long before = SystemClock.millis() - 1;
            boolean done = takePaths(
                    site(caller, attempt), watch, call.paths(), () -> checkpoints.holder(attempt, before), found -> {});
            watch.open().release(call, done);
            if (!call.isEdit()) {
                FileClock.catchUp(repo.layout().state());
            }
        });
    }

    /** The call's event must have been stored. */
    public void callEnds(Caller caller, Attempt attempt, Report report, String eventId) {
        toCall(attempt, report).ifPresent(call -> {
            Instant end = SystemClock.now();
            Watch watch = watch(attempt);
            OpenToolCalls open = watch.open();
            OpenToolCalls.Ending ending = open.end(call);
            Instant start = ending.start();
            boolean unlikelyWriter = start == null && !call.isEdit() && call.category() == Category.OTHER;
            if (unlikelyWriter
                    || (call.isEdit() && call.paths().isEmpty())
                    || (start == null && !open.isWorthALook())) {
                return;
            }
            Supplier<Credit> own =
                    () -> checkpoints.agent(attempt, end.toEpochMilli()).withCall(ending.alone() ? eventId : null);
            if (call.isEdit()) {
                takePaths(site(caller, attempt), watch, call.paths(), own, open::looked);
                return;
            }
            watch.queue().look(() -> {
                Credit credit = own.get();
                Credit earlier = start == null ? credit : checkpoints.holder(attempt, start.toEpochMilli());
                open.looked(site(caller, attempt)
                        .takeAll(time -> time.isAfter(end)
                                ? Optional.empty()
                                : Optional.of(start != null && time.isBefore(start) ? earlier : credit)));
                open.caughtUp();
            });
            // An agent that reports its calls' starts will wait at its next write, if the work is not done by then.
            if (start == null) {
                watch.queue().awaitLooks();
            }
        });
    }

    /** At a prompt, or at the end of a turn. {@code late} is for a report that found no daemon at the time. */
    public void turnBoundary(
            Caller caller, Attempt attempt, @Nullable String session, EventLookup.Boundary boundary, boolean late) {
        Watch watch = watch(attempt);
        OpenToolCalls open = watch.open();
        if (!isOnDisk(attempt) || open.isNested(session)) {
            return;
        }
        open.missed();
        Instant at = Instant.ofEpochMilli(boundary.atMs() + 1);
        // An agent that reports its calls' starts will wait at its first write. Nothing holds a person back after a
        // turn.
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
                    : checkpoints.holder(attempt, boundary.atMs() - 1);
            // A turn that was cut short, with no word of when, leaves changes that may be either's.
            Credit before = !boundary.endsTurn() && credit.author() == Blame.Origin.AGENT ? unknown : credit;
            // Since a late report, both may have changed a file, unless the agent had only just been started.
            if (!late || !first || boundary.endsTurn()) {
                site(caller, attempt).takeAll(time -> Optional.of(!waits && time.isAfter(at) ? unknown : before));
            }
            repo.store().update(tx -> tx.eventLookup().setBoundary(attempt.id(), boundary));
            if (!late) {
                open.caughtUp();
            }
        };
        watch.queue().look(work);
        if (waits) {
            watch.queue().awaitLooks();
        }
    }

    /** After a crash: takes the checkpoint of a prompt that was acknowledged before git was done. */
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

    /** For a call that was reported too late to tell its changes from others. */
    public void callMissed(Attempt attempt) {
        watch(attempt).open().missed();
    }

    private synchronized Watch watch(Attempt attempt) {
        Watch watch = watches.get(attempt.id());
        if (watch == null) {
            OpenToolCalls open = new OpenToolCalls();
            watch = new Watch(open, new CheckpointQueue(checkpoints.executor(), attempt.id(), open::missed));
            watches.put(attempt.id(), watch);
        }
        return watch;
    }

    private WorktreeCheckpointer site(Caller caller, Attempt attempt) {
        return new WorktreeCheckpointer(repo, checkpoints, caller, attempt);
    }

    /** As a rule the agent waits only while the files are read. Returns whether it may now write without harm. */
    private static boolean takePaths(
            WorktreeCheckpointer site,
            Watch watch,
            List<String> paths,
            Supplier<Credit> credit,
            Consumer<Boolean> found) {
        boolean caughtUp = watch.queue().awaitLooks();
        if (paths.isEmpty()) {
            return caughtUp;
        }
        Optional<List<CapturedFile>> copies = CapturedFile.of(site.attempt().workspace(), paths);
        if (copies.isPresent()) {
            watch.queue().fromCopies(() -> found.accept(site.takeCopies(copies.get(), credit)));
            return caughtUp;
        }
        watch.queue().look(() -> found.accept(site.takePaths(paths, credit)));
        return caughtUp && watch.queue().awaitLooks();
    }

    /** An edit through a link changes the link's target. */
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
