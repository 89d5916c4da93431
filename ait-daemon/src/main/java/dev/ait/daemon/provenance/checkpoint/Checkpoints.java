package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.RunTable.Run;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame.Origin;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Records each attempt's checkpoints as a chain of commits on a hidden ref. The chain is a backup of the work, and says
 * who changed what. Attempts that work in place in the same checkout add to one chain, each on its own ref.
 */
public final class Checkpoints {
    /** The agent id of an attempt that a person works in. */
    public static final String HUMAN = "cli:human";

    /** A checkpoint's commit message is this prefix and its attempt's name. */
    public static final String SUBJECT = "Checkpoint of ";

    /** The cause of a checkpoint of what formatters and other hooks changed when ait committed. */
    public static final String COMMIT_HOOKS = "the commit's hooks";

    private static final int MAX_WORKPLACES = 1000;

    /** An attempt in a checkout starts a new chain if the last one is this old, so that old chains can expire. */
    private static final Duration CHAIN_GAP = Duration.ofHours(1);

    private final Repo repo;
    private final LruCache<String, Workplace> workplaces = new LruCache<>(MAX_WORKPLACES);
    private final PerAttemptExecutor executor = new PerAttemptExecutor();
    private final FileWatches watches;

    /** The tree of a worktree's files, and the commit that its HEAD was at. */
    public record Snapshot(String tree, String head) {}

    public Checkpoints(Repo repo) {
        this.repo = repo;
        this.watches = new FileWatches(repo.layout().state().resolve("inotify"));
    }

    public static String ref(String attemptId) {
        return "refs/ait/checkpoints/" + attemptId;
    }

    /** Records a checkpoint that credits every change since the last one to the given author. */
    public void record(Caller caller, Attempt attempt, Snapshot snapshot, Origin author, @Nullable String runId) {
        repo.requireLock(attempt.id());
        executor.run(Workplace.key(attempt), () -> {
            Credit credit = author != Origin.AGENT
                    ? Credit.of(attempt.id(), author)
                    : repo.store()
                            .read(tx -> agentOrPerson(
                                    tx, attempt, Optional.ofNullable(runId).flatMap(tx.runs()::find), Long.MAX_VALUE));
            append(repo.git(caller), attempt, snapshot, credit, null);
        });
    }

    /** Records a checkpoint that credits every change since the last one to whoever is working in the attempt now. */
    public void record(Caller caller, Attempt attempt, Snapshot snapshot) {
        repo.requireLock(attempt.id());
        executor.run(
                Workplace.key(attempt),
                () -> append(repo.git(caller), attempt, snapshot, creditAt(attempt, Long.MAX_VALUE), null));
    }

    /** As {@link #record(Caller, Attempt, Snapshot)}, but it leaves files to the calls that are writing them. */
    public void scan(Caller caller, Attempt attempt) {
        Workplace place = workplace(attempt);
        executor.run(
                Workplace.key(attempt),
                () -> new WorktreeCheckpointer(repo, this, caller, attempt)
                        .recordAll(new ScanRule(
                                creditAt(attempt, Long.MAX_VALUE), null, place.running(), place.background())));
    }

    /** Records a checkpoint after ait itself changed the files. The changed lines get no author. */
    public void recordAfter(String cause, Caller caller, Attempt attempt, Snapshot snapshot) {
        repo.requireLock(attempt.id());
        executor.run(
                Workplace.key(attempt),
                () -> append(repo.git(caller), attempt, snapshot, Credit.of(attempt.id(), Origin.UNKNOWN), cause));
    }

    /**
     * The attempt's checkpoints, oldest first. Waits for those that are pending. For an attempt in a checkout they are only
     * those of its agent's changes, so one need not follow on from the other.
     */
    public List<Checkpoint> of(String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        executor.await(Workplace.key(attempt));
        return repo.store().read(tx -> tx.checkpoints().numbered(attempt));
    }

    /** Waits for the pending checkpoints of the attempts that work in place in this checkout. */
    public void awaitPending(Path checkout) {
        executor.await(checkout.toString());
    }

    /** Starts a forked attempt's chain with part of another attempt's, so that the lines keep their authors. */
    public void inherit(Caller caller, Attempt attempt, List<Checkpoint> chain) {
        executor.run(Workplace.key(attempt), () -> {
            Refs refs = repo.git(caller).refs();
            refs.move(
                    ref(attempt.id()),
                    refs.resolve(ref(attempt.id())).orElse(null),
                    chain.get(chain.size() - 1).oid(),
                    "ait: fork");
            repo.store().update(tx -> {
                tx.checkpoints().deleteAll(attempt.id());
                chain.forEach(checkpoint -> tx.checkpoints().insert(attempt.id(), checkpoint));
            });
        });
    }

    /** For the end of a run. A checkout stays watched, as other agents may work there. */
    public void stopWatching(Attempt attempt) {
        Workplace place = workplaces.get(attempt.id());
        if (place != null) {
            place.watch().close();
        }
    }

    /** Gives pending checkpoints a few seconds to finish before the daemon stops. */
    public void finishPending() {
        executor.drain(Duration.ofSeconds(3));
        watches.close();
    }

    synchronized Workplace workplace(Attempt attempt) {
        String key = Workplace.key(attempt);
        Workplace known = workplaces.get(key);
        if (known != null && !known.directory().equals(attempt.workspace())) {
            known.moveTo(watches, attempt.workspace());
        }
        return workplaces.get(key, () -> new Workplace(executor, watches, attempt));
    }

    BackgroundTasks backgroundTasks() {
        return new BackgroundTasks(repo.store());
    }

    /** Who is credited with changes made just before {@code atMs}, in milliseconds since the epoch. */
    public Credit creditAt(Attempt attempt, long atMs) {
        return creditAt(attempt, atMs, workplace(attempt).calls(attempt).accountsForAll());
    }

    /** {@code accounted} says that all of the agent's own changes have their checkpoints. */
    Credit creditAt(Attempt attempt, long atMs, boolean accounted) {
        Credit credit = whoWorksAt(attempt, atMs);
        return accounted && credit.author() == Origin.AGENT
                ? Credit.of(attempt.id(), Origin.UNKNOWN)
                : backgroundTasks().doubt(credit);
    }

    private Credit whoWorksAt(Attempt attempt, long atMs) {
        boolean reportsCalls = workplace(attempt).calls(attempt).callsAreReported();
        return repo.store().read(tx -> {
            Optional<Run> run = tx.runs().unfinished(attempt.id());
            if (attempt.isInPlace()) {
                // Anything may write to a checkout. Only an agent that reports nothing is credited with all of its run.
                return run.isPresent() && !reportsCalls && hasNoHooks(tx, run.get())
                        ? agent(tx, attempt, run, atMs)
                        : Credit.of(attempt.id(), Origin.UNKNOWN);
            }
            if (run.isEmpty() && attempt.reportedStatus() == ReportedStatus.CRASHED) {
                return Credit.of(attempt.id(), Origin.UNKNOWN);
            }
            // An agent that was not started by a run counts as working until it reports its end.
            boolean agentAtWork = run.isPresent()
                    || attempt.reportedStatus() == ReportedStatus.RUNNING
                    || (attempt.resultExitCode() == null && !attempt.agentId().equals(HUMAN));
            return agentAtWork ? agentOrPerson(tx, attempt, run, atMs) : Credit.of(attempt.id(), Origin.HUMAN);
        });
    }

    /** The credit for the attempt's agent, with the prompt that it was answering at {@code atMs}. */
    Credit agent(Attempt attempt, long atMs) {
        return repo.store().read(tx -> agent(tx, attempt, tx.runs().unfinished(attempt.id()), atMs));
    }

    /** The commit that the next checkpoint is compared with. */
    String last(Attempt attempt) {
        return latest(attempt).map(Checkpoint::oid).orElse(attempt.baseRefOid());
    }

    private Optional<Checkpoint> latest(Attempt attempt) {
        return repo.store()
                .read(tx -> attempt.isInPlace()
                        ? tx.checkpoints()
                                .latestIn(
                                        attempt.workspace(),
                                        Instant.parse(attempt.startedAt()).minus(CHAIN_GAP))
                        : tx.checkpoints().latest(attempt.id()));
    }

    /** Adds a checkpoint unless the files are unchanged. Must run on the attempt's executor. */
    private void append(Git git, Attempt attempt, Snapshot snapshot, Credit credit, @Nullable String cause) {
        Optional<Checkpoint> last = latest(attempt);
        String parent = last.map(Checkpoint::oid).orElse(attempt.baseRefOid());
        if (snapshot.tree()
                .equals(last.map(Checkpoint::treeOid)
                        .orElseGet(() -> git.trees().of(parent)))) {
            return;
        }
        // The ref is ahead of the database if the daemon crashed between updating the two.
        String tip = git.refs().resolve(ref(attempt.id())).orElse(null);
        String oid = git.trees()
                .hiddenCommit(
                        snapshot.tree(),
                        List.of(requireNonNullElse(tip, parent), parent, snapshot.head()),
                        message(attempt));
        git.refs().move(ref(attempt.id()), tip, oid, "ait: checkpoint");
        Checkpoint checkpoint =
                new Checkpoint(oid, parent, snapshot.tree(), repo.clock().millis(), credit, cause);
        repo.store().update(tx -> tx.checkpoints().insert(attempt.id(), checkpoint));
    }

    static String message(Attempt attempt) {
        return SUBJECT + attempt.name();
    }

    /** The last start or end of a turn in the attempt's latest run, of those that were reported live. */
    static Optional<EventLookup.Boundary> boundary(Transaction tx, String attemptId) {
        return tx.eventLookup().boundary(attemptId).filter(boundary -> boundary.atMs() >= runStart(tx, attemptId));
    }

    /** Whether the latest run has reported no turn and no tool call by this time. */
    static boolean isSilent(Transaction tx, String attemptId, long atMs) {
        return boundary(tx, attemptId).isEmpty()
                && tx.eventLookup()
                        .last(1, attemptId, runStart(tx, attemptId), atMs, Observation.Kind.TOOL)
                        .isEmpty();
    }

    /** Whether no hook has reported a turn or an idle session. Tool calls without a turn were read from a transcript. */
    private static boolean hasNoHooks(Transaction tx, Run run) {
        Predicate<Observation.Kind> has = kind -> !tx.eventLookup()
                .last(1, run.attemptId(), run.startedMs(), Long.MAX_VALUE, kind)
                .isEmpty();
        return boundary(tx, run.attemptId()).isEmpty()
                && (has.test(Observation.Kind.TOOL) || !has.test(Observation.Kind.SESSION));
    }

    static long runStart(Transaction tx, String attemptId) {
        return tx.runs().latest(attemptId).map(Run::startedMs).orElse(0L);
    }

    /** Credits the person if {@code atMs} is between two of the agent's turns, and otherwise the agent. */
    private static Credit agentOrPerson(Transaction tx, Attempt attempt, Optional<Run> run, long atMs) {
        boolean betweenTurns = boundary(tx, attempt.id())
                .filter(boundary -> boundary.endsTurn()
                        && tx.eventLookup()
                                .last(
                                        1,
                                        attempt.id(),
                                        boundary.atMs() + 1,
                                        atMs,
                                        Observation.Kind.PROMPT,
                                        Observation.Kind.TOOL)
                                .isEmpty())
                .isPresent();
        return betweenTurns ? Credit.of(attempt.id(), Origin.HUMAN) : agent(tx, attempt, run, atMs);
    }

    private static Credit agent(Transaction tx, Attempt attempt, Optional<Run> run, long atMs) {
        String agentId = run.map(Run::agentId).orElse(attempt.agentId());
        long since = boundary(tx, attempt.id()).map(EventLookup.Boundary::atMs).orElse(Long.MIN_VALUE);
        List<EventLookup.Event> prompts =
                tx.eventLookup().last(2, attempt.id(), runStart(tx, attempt.id()), atMs, Observation.Kind.PROMPT);
        // Prompts that were read from a transcript have no checkpoint between them, so a change cannot be tied to one
        // of them.
        boolean known =
                prompts.size() == 1 || (prompts.size() == 2 && prompts.get(0).atMs() <= since);
        return new Credit(
                attempt.id(),
                Origin.AGENT,
                agentId,
                agentId.equals(attempt.agentId()) ? attempt.agentModel() : null,
                known ? prompts.get(0).id() : null,
                null,
                false,
                false);
    }
}
