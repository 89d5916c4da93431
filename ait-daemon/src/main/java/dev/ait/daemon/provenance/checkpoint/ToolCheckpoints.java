package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.Repo;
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
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
            if (call.effects().writesUnlisted(report.directory())) {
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
                Supplier<Credit> writer = agent(call, end.toEpochMilli());
                Function<String, Authorship> author = path -> {
                    Credit agent = writer.get();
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

    /** Notes which prompt the session's next calls answer. */
    public void prompted(Attempt attempt, String session, String eventId) {
        checkpoints.workplace(attempt).calls(attempt).prompted(session, eventId);
    }

    /**
     * Checkpoints the worktree at a prompt or at the end of a turn.
     *
     * @param late whether the report is being replayed because no daemon was running when it was made
     * @return what to run when nothing else is left to do for the hook. It does not block.
     */
    public Runnable turnBoundary(
            Caller caller, Attempt attempt, @Nullable String session, EventLookup.Boundary boundary, boolean late) {
        OpenToolCalls open = checkpoints.workplace(attempt).calls(attempt);
        return isOnDisk(attempt) && !open.isNested(session)
                ? new TurnCheckpoint(checkpointer(caller, attempt), boundary, late).record()
                : () -> {};
    }

    /** After a crash, does what was left to do when the last prompt or the end of the last turn was acknowledged. */
    public void resume(Caller caller, Attempt attempt) {
        Optional<EventLookup.Boundary> last = repo.store().read(tx -> Checkpoints.boundary(tx, attempt.id()));
        List<EventLookup.Event> prompts = repo.store().read(tx -> {
            long since = last.map(known -> known.atMs() + 1).orElseGet(() -> Checkpoints.runStart(tx, attempt.id()));
            return tx.eventLookup().last(2, attempt.id(), since, Long.MAX_VALUE, Observation.Kind.PROMPT);
        });
        // Several prompts without any checkpoint were read from a transcript.
        if (prompts.size() == 1 || (prompts.size() == 2 && last.isPresent())) {
            turnBoundary(
                            caller,
                            attempt,
                            null,
                            new EventLookup.Boundary(prompts.get(0).atMs(), false),
                            true)
                    .run();
        } else if (last.isPresent() && last.get().endsTurn() && !attempt.isInPlace() && isOnDisk(attempt)) {
            new TurnCheckpoint(checkpointer(caller, attempt), last.get(), true).repeatCheck();
        }
    }

    /**
     * Checkpoints what a person has saved, before a program that may change the same files. If that takes a scan and the
     * scan is slow, the program starts meanwhile, unless this daemon has never seen the checkout.
     */
    private void scanBefore(Caller caller, Attempt attempt, Supplier<Credit> credit) {
        Workplace place = checkpoints.workplace(attempt);
        WorktreeCheckpointer checkpointer = checkpointer(caller, attempt);
        List<OpenToolCalls.Running> rivals = place.running();
        Supplier<ScanRule> outside = () -> new ScanRule(credit.get(), null, rivals, place.background());
        Optional<FileCopies> changed = FileCopies.ofAllChanged(place, checkpoints.last(attempt));
        if (changed.isPresent()) {
            if (!changed.get().files().isEmpty()) {
                place.queue().fromCopies(() -> checkpointer.recordCopies(changed.get(), outside.get(), true));
            }
            return;
        }
        place.queue().awaitAll();
        Instant now = SystemClock.now();
        AtomicBoolean started = new AtomicBoolean();
        place.queue().readWorktree(() -> {
            ScanRule rule = outside.get();
            checkpointer.recordAll(
                    (path, time) -> !started.get() || time.isBefore(now) ? rule.decide(path, time) : Authorship.LATER);
        });
        place.queue()
                .awaitWorktreeReads(
                        attempt.isInPlace() && !place.calls(attempt).hasSeenTurn()
                                ? CheckpointQueue.MAX_WAIT
                                : BRIEF_WAIT);
        started.set(true);
    }

    /**
     * Checkpoints a command's changes. If they are not known without a scan, the named files are still copied at once, as
     * a person may save them again before git has scanned the directory.
     */
    private void scanAfter(
            Caller caller, Call call, List<String> named, OpenToolCalls.Ending ending, Instant end, String eventId) {
        Attempt attempt = call.attempt();
        Workplace place = checkpoints.workplace(attempt);
        WorktreeCheckpointer checkpointer = checkpointer(caller, attempt);
        OpenToolCalls open = place.calls(attempt);
        List<OpenToolCalls.Running> rivals = place.running();
        Instant start = ending.start();
        // What a switch or a pull brings in is no change of the agent's that a rewind should take back.
        Credit imported = nobody(attempt).withCall(head(call).equals(ending.head()) ? eventId : null);
        Supplier<Credit> writer = agent(call, end.toEpochMilli());
        Function<Boolean, ScanRule> rule = accounted -> {
            Credit agent = writer.get();
            Credit proven = agent.withCall(eventId);
            Credit likely = !ending.alone() ? agent : start == null ? proven : agent.during(eventId);
            return new ScanRule(
                    start == null ? likely : checkpoints.creditAt(attempt, start.toEpochMilli(), accounted),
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
        Optional<FileCopies> changed =
                start == null ? Optional.empty() : FileCopies.ofAllChanged(place, checkpoints.last(attempt));
        if (changed.isPresent()) {
            boolean accounted = open.accountsForAll();
            open.caughtUp();
            AtomicReference<ScanRule> used = new AtomicReference<>();
            place.queue().fromCopies(() -> {
                ScanRule decided = rule.apply(accounted);
                used.set(decided);
                open.scanned(checkpointer.recordCopies(changed.get(), decided, true) || !named.isEmpty());
            });
            place.queue().check(() -> Optional.ofNullable(used.get()).ifPresent(checkpointer::recordUnreported));
            return;
        }
        FileCopies.of(place, named)
                .filter(copies -> !copies.files().isEmpty())
                .ifPresent(copies -> place.queue()
                        .fromCopies(() -> checkpointer.recordCopies(copies, rule.apply(open.accountsForAll()), false)));
        place.queue().readWorktree(() -> {
            ScanRule decided = rule.apply(open.accountsForAll());
            open.scanned(
                    (start == null ? checkpointer : checkpointer.watching()).recordAll(decided) || !named.isEmpty());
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

    /** Forgets the open calls of an agent that has gone without a word. */
    public void agentLost(Attempt attempt) {
        checkpoints.workplace(attempt).calls(attempt).missed();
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
        Supplier<Credit> writer = agent(call, atMs);
        place.queue().awaitWorktreeReads();
        recordPaths(
                checkpointer(caller, call.attempt()),
                place,
                call.namedFiles(report.directory()),
                path -> new Authorship(null, text, writer.get().withCall(eventId), null),
                found -> {});
    }

    private void noteBackground(Call call, Report report, @Nullable String eventId, long atMs) {
        if ((report.input().background() || call.effects().forks())
                && call.effects().mayWrite()) {
            Credit agent = agent(call, atMs).get();
            checkpoints.backgroundTasks().started(agent);
            checkpoints
                    .workplace(call.attempt())
                    .leftRunning(new ScanRule.Background(call, eventId == null ? agent : agent.during(eventId)));
        }
    }

    /** The credit for the agent that made a call. Sessions that share an attempt each answer their own prompt. */
    private Supplier<Credit> agent(Call call, long atMs) {
        Attempt attempt = call.attempt();
        Optional<String> own = checkpoints.workplace(attempt).calls(attempt).overtakenPrompt(call.session());
        return () -> {
            Credit agent = checkpoints.agent(attempt, atMs);
            return own.map(agent::withPrompt).orElse(agent);
        };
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
        Optional<FileCopies> copies = FileCopies.of(place, paths);
        if (copies.isPresent()) {
            place.queue()
                    .fromCopies(() -> found.accept(
                            checkpointer.recordCopies(copies.get(), (path, time) -> credit.apply(path), false)));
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
