package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.EventPayload.Category;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Records a checkpoint after each tool call that changed files, and at the start and end of each turn. No method throws
 * or blocks the agent for long. In a worktree, changes that are missed are credited to the attempt as a whole.
 */
public final class ToolCheckpoints {
    private static final Duration BRIEF_WAIT = Duration.ofMillis(200);

    private final Repo repo;
    private final Checkpoints checkpoints;

    /** A tool call as the agent reported it. Relative paths are resolved against {@code directory}. */
    public record Report(
            Observation.ToolCall call,
            @Nullable String summary,
            @Nullable String session,
            Path directory,
            ToolInput input) {}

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
            Workplace place = checkpoints.workplace(attempt);
            OpenToolCalls open = place.calls(attempt);
            open.begin(call, report.summary());
            long before = SystemClock.millis() - 1;
            boolean done = place.queue().awaitWorktreeReads();
            boolean accounted = open.accountsForAll();
            List<String> paths = call.namedFiles(report.directory()).stream()
                    .filter(path -> !isBeingWritten(place, attempt, path))
                    .toList();
            done &= recordPaths(
                    checkpointer(caller, attempt),
                    place,
                    paths,
                    path -> Authorship.of(checkpoints.creditAt(attempt, before, accounted)),
                    found -> {});
            if (call.isCommand() && call.effects().writesAnywhere()) {
                scanBefore(caller, attempt, () -> checkpoints.creditAt(attempt, before, accounted));
            }
            open.release(call, done, head(call));
            if (!call.isEdit()) {
                FileClock.catchUp(repo.layout().state());
            }
        });
    }

    /** Checkpoints the call's changes. Its event must already be stored. */
    public void callEnds(Caller caller, Attempt attempt, Report report, String eventId) {
        checkpoints.workplace(attempt).calls(attempt).callReported();
        toCall(attempt, report).ifPresent(call -> {
            Instant end = SystemClock.now();
            Workplace place = checkpoints.workplace(attempt);
            OpenToolCalls open = place.calls(attempt);
            OpenToolCalls.Ending ending = open.end(call);
            Instant start = ending.start();
            noteBackground(call, report, eventId, end.toEpochMilli());
            boolean unlikelyWriter = start == null && !call.isEdit() && call.category() == Category.OTHER;
            if (unlikelyWriter || (call.isEdit() && call.paths().isEmpty()) || (start == null && !open.shouldScan())) {
                return;
            }
            if (start == null && attempt.isInPlace()) {
                recordByText(caller, call, report, eventId, end.toEpochMilli());
            } else if (call.isEdit()) {
                boolean contested = call.paths().stream().anyMatch(path -> isBeingWritten(place, attempt, path));
                Function<String, Authorship> author = path -> {
                    Credit agent = checkpoints.agent(attempt, end.toEpochMilli());
                    return new Authorship(
                            ending.alone() && !contested ? agent.withCall(eventId) : agent,
                            CallText.ofEdit(report.input()),
                            agent.withCall(eventId),
                            contested ? null : nobody(attempt));
                };
                place.queue().awaitWorktreeReads();
                recordPaths(checkpointer(caller, attempt), place, call.paths(), author, open::scanned);
            } else {
                scanAfter(
                        caller,
                        call,
                        call.effects().moves() ? List.of() : call.namedFiles(report.directory()),
                        ending,
                        end,
                        eventId);
            }
        });
    }

    /** Handles a call that was reported after the agent had gone on, so that its files may have changed again. */
    public void callMissed(Caller caller, Attempt attempt, Report report, @Nullable String eventId, long atMs) {
        checkpoints.workplace(attempt).calls(attempt).missed();
        toCall(attempt, report).ifPresent(call -> {
            noteBackground(call, report, eventId, atMs);
            if (attempt.isInPlace() && eventId != null && report.call().success()) {
                recordByText(caller, call, report, eventId, atMs);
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
        Workplace place = checkpoints.workplace(attempt);
        OpenToolCalls open = place.calls(attempt);
        if (!isOnDisk(attempt) || open.isNested(session)) {
            return;
        }
        // A turn ends only when the scan after its last command has finished.
        boolean accounted = boundary.endsTurn() && !late && place.queue().awaitWorktreeReads() && open.accountsForAll();
        open.missed();
        List<OpenToolCalls.Running> rivals = place.running();
        Instant at = Instant.ofEpochMilli(boundary.atMs() + 1);
        // At a prompt, an agent that reports the starts of its calls can wait at its first write instead. After a turn,
        // nothing would stop the person from editing, so the hook waits.
        boolean waits = !late && (boundary.endsTurn() || !open.startsAreReported());
        place.queue().readWorktree(() -> {
            boolean first = !attempt.isInPlace()
                    && repo.store().read(tx -> Checkpoints.isSilent(tx, attempt.id(), boundary.atMs()));
            Credit credit = first && !boundary.endsTurn()
                    ? Credit.of(attempt.id(), Blame.Origin.HUMAN)
                    : checkpoints.creditAt(attempt, boundary.atMs() - 1, accounted);
            // If the previous turn never reported its end, the changes may be the agent's or the person's.
            boolean doubtful = attempt.isInPlace() || (!boundary.endsTurn() && credit.author() == Blame.Origin.AGENT);
            ScanRule before = new ScanRule(doubtful ? nobody(attempt) : credit, null, rivals, place.background());
            ScanRule since = new ScanRule(nobody(attempt), null, rivals, place.background());
            // Files changed since a late report may be the agent's or the person's, and get no author. A late first
            // prompt needs no checkpoint: the agent had only just started, so the changes are its own. In a checkout,
            // the
            // late calls that follow have yet to claim their lines.
            if (!late || (!attempt.isInPlace() && (!first || boundary.endsTurn()))) {
                checkpointer(caller, attempt)
                        .recordAll((path, time) -> (!waits && time.isAfter(at) ? since : before).decide(path, time));
            }
            repo.store().update(tx -> tx.eventLookup().setBoundary(attempt.id(), boundary));
            if (!late) {
                open.caughtUpAtTurn();
            }
        });
        if (waits) {
            place.queue().awaitWorktreeReads();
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

    /**
     * Checkpoints what a person has saved, before a program that may change the same files. If that is slow the program
     * starts meanwhile, unless this daemon has never seen the checkout.
     */
    private void scanBefore(Caller caller, Attempt attempt, Supplier<Credit> credit) {
        Workplace place = checkpoints.workplace(attempt);
        List<OpenToolCalls.Running> rivals = place.running();
        Instant now = SystemClock.now();
        AtomicBoolean started = new AtomicBoolean();
        place.queue().readWorktree(() -> {
            ScanRule rule = new ScanRule(credit.get(), null, rivals, place.background());
            checkpointer(caller, attempt)
                    .recordAll((path, time) ->
                            !started.get() || time.isBefore(now) ? rule.decide(path, time) : Authorship.LATER);
        });
        place.queue()
                .awaitWorktreeReads(
                        attempt.isInPlace() && !place.calls(attempt).hasSeenTurn()
                                ? CheckpointQueue.MAX_WAIT
                                : BRIEF_WAIT);
        started.set(true);
    }

    /** The named files are copied at once, as a person may save them again before git has scanned the directory. */
    private void scanAfter(
            Caller caller, Call call, List<String> named, OpenToolCalls.Ending ending, Instant end, String eventId) {
        Attempt attempt = call.attempt();
        Workplace place = checkpoints.workplace(attempt);
        OpenToolCalls open = place.calls(attempt);
        List<OpenToolCalls.Running> rivals = place.running();
        Instant start = ending.start();
        // What a switch or a pull brings in is no change of the agent's that a rewind should take back.
        Credit imported = nobody(attempt).withCall(head(call).equals(ending.head()) ? eventId : null);
        Supplier<ScanRule> rule = () -> {
            Credit agent = checkpoints.agent(attempt, end.toEpochMilli());
            Credit proven = agent.withCall(eventId);
            Credit likely = !ending.alone() ? agent : start == null ? proven : agent.during(eventId);
            return new ScanRule(
                    start == null ? likely : checkpoints.creditAt(attempt, start.toEpochMilli(), open.accountsForAll()),
                    new ScanRule.Ended(
                            call,
                            start,
                            end,
                            proven,
                            checkpoints.backgroundTasks().doubt(likely),
                            imported),
                    rivals,
                    place.background());
        };
        Map<String, WorktreeCheckpointer.ChangeTime> times = named.stream()
                .collect(Collectors.toMap(
                        path -> path,
                        path -> WorktreeCheckpointer.time(attempt.workspace().resolve(path))));
        CapturedFile.of(attempt.workspace(), named)
                .filter(copies -> !copies.isEmpty())
                .ifPresent(copies -> place.queue()
                        .fromCopies(() -> checkpointer(caller, attempt)
                                .recordCopies(
                                        copies, path -> rule.get().decide(path, requireNonNull(times.get(path))))));
        place.queue().readWorktree(() -> {
            open.scanned(checkpointer(caller, attempt).recordAll(rule.get()) || !named.isEmpty());
            open.caughtUp();
        });
        // An agent that reports the starts of its calls can wait at its next write. Any other must wait now.
        if (start == null) {
            place.queue().awaitWorktreeReads();
        }
    }

    /** Forgets the open call with this summary, which will not run. Its end is never reported. */
    public void callRefused(Attempt attempt, @Nullable String summary) {
        checkpoints.workplace(attempt).calls(attempt).refuse(summary);
    }

    /** Whether the attempt's agent is waiting for a command, or another tool that may take long. */
    public boolean isInCall(Attempt attempt) {
        return checkpoints.workplace(attempt).calls(attempt).isWaiting();
    }

    /** Whether the session is that of an agent which the attempt's own agent started with a command. */
    public boolean isNested(Attempt attempt, @Nullable String session) {
        return checkpoints.workplace(attempt).calls(attempt).isNested(session);
    }

    /** With no checkpoint from just before the call, only the lines that its own text has are known to be its own. */
    private void recordByText(Caller caller, Call call, Report report, String eventId, long atMs) {
        Workplace place = checkpoints.workplace(call.attempt());
        CallText text = call.isEdit()
                ? CallText.ofLateEdit(report.input())
                : call.effects().text();
        place.queue().awaitWorktreeReads();
        recordPaths(
                checkpointer(caller, call.attempt()),
                place,
                call.namedFiles(report.directory()),
                path -> new Authorship(
                        null, text, checkpoints.agent(call.attempt(), atMs).withCall(eventId), null),
                found -> {});
    }

    private void noteBackground(Call call, Report report, @Nullable String eventId, long atMs) {
        if ((report.input().background() || call.effects().forks())
                && call.effects().mayWrite()) {
            Credit agent = checkpoints.agent(call.attempt(), atMs);
            checkpoints.backgroundTasks().started(agent);
            checkpoints
                    .workplace(call.attempt())
                    .leftRunning(new ScanRule.Background(call, eventId == null ? agent : agent.during(eventId)));
        }
    }

    /** Whether the open call of another attempt in the same checkout names the file, and has changed it by now. */
    private static boolean isBeingWritten(Workplace place, Attempt attempt, String path) {
        return place.running().stream()
                .anyMatch(other -> !other.call().attempt().id().equals(attempt.id())
                        && other.call().names(path)
                        && WorktreeCheckpointer.time(attempt.workspace().resolve(path))
                                .isAfter(other.start().minus(FileClock.LONGEST_TICK)));
    }

    private static String head(Call call) {
        return call.effects().imports() ? RefStamp.ofHead(call.attempt().workspace()) : "";
    }

    private static Credit nobody(Attempt attempt) {
        return Credit.of(attempt.id(), Blame.Origin.UNKNOWN);
    }

    private WorktreeCheckpointer checkpointer(Caller caller, Attempt attempt) {
        return new WorktreeCheckpointer(repo, checkpoints, caller, attempt);
    }

    /**
     * Checkpoints the given paths. The agent usually waits only while the files are copied. Returns whether it can now
     * write without affecting this checkpoint.
     */
    private static boolean recordPaths(
            WorktreeCheckpointer checkpointer,
            Workplace place,
            List<String> paths,
            Function<String, Authorship> credit,
            Consumer<Boolean> found) {
        if (paths.isEmpty()) {
            return true;
        }
        Optional<List<CapturedFile>> copies =
                CapturedFile.of(checkpointer.attempt().workspace(), paths);
        if (copies.isPresent()) {
            place.queue().fromCopies(() -> found.accept(checkpointer.recordCopies(copies.get(), credit)));
            return true;
        }
        place.queue().readWorktree(() -> found.accept(checkpointer.recordPaths(paths, credit)));
        return place.queue().awaitWorktreeReads();
    }

    private static boolean isOnDisk(Attempt attempt) {
        return (attempt.workspacePresent() || attempt.isInPlace()) && Files.isDirectory(attempt.workspace());
    }

    private static Optional<Call> toCall(Attempt attempt, Report report) {
        return mayHaveWritten(report.call()) && isOnDisk(attempt)
                ? Optional.of(Call.of(attempt, report))
                : Optional.empty();
    }
}
