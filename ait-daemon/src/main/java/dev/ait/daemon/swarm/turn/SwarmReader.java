package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds swarms and reports their state, from the database alone. */
public final class SwarmReader {
    private static final Duration KEEPER_TIMEOUT = Duration.ofMinutes(1);
    private static final int MIN_ID_PART = 4;

    private final Store store;

    public SwarmReader(Store store) {
        this.store = store;
    }

    public Swarm get(String id) {
        return store.read(tx -> describe(tx, tx.swarms().get(id)));
    }

    public List<Swarm> newest(int limit) {
        return list(new PageRequest(limit, 0));
    }

    public List<Swarm> list(PageRequest page) {
        return store.read(tx ->
                tx.swarms().list(page).stream().map(row -> describe(tx, row)).toList());
    }

    /** Finds a swarm by name or by a unique part of its id. A null selector finds the newest. */
    public Swarm find(@Nullable String selector) {
        List<SwarmTable.Row> found = store.read(tx -> selector == null
                ? tx.swarms().list(new PageRequest(1, 0))
                : tx.swarms()
                        .named(selector)
                        .map(List::of)
                        .orElseGet(() -> selector.length() < MIN_ID_PART
                                ? List.of()
                                : tx.swarms().withIdContaining(selector.toUpperCase(Locale.ROOT), 2)));
        if (found.isEmpty()) {
            throw selector == null
                    ? new AitException(ErrorCode.NOT_FOUND, "there is no swarm yet")
                            .hint("start one with: ait swarm run TASK")
                    : new AitException(ErrorCode.NOT_FOUND, "there is no swarm '%s'".formatted(selector))
                            .hint("'ait swarm list' shows them");
        }
        if (found.size() > 1) {
            throw new AitException(ErrorCode.AMBIGUOUS, "'%s' fits several swarms".formatted(selector))
                    .hint("'ait swarm list' shows their names");
        }
        return get(found.get(0).id());
    }

    /** Whether the attempt is a subtask that has ended with no result, or with one that fails the checks or is marked. */
    public boolean hasFallenShort(String attemptId) {
        return store.read(tx -> tx.subtasks().ofAttempt(attemptId)).stream()
                .flatMap(row -> get(row.swarmId()).subtasks().stream()
                        .filter(task -> task.id().equals(row.id())))
                .anyMatch(task -> task.state().hasEnded() && !hasSucceeded(task));
    }

    private static Swarm describe(Transaction tx, SwarmTable.Row row) {
        List<Subtask> subtasks = tx.subtasks().of(row.id()).stream()
                .map(task -> describe(tx, task, row.options().checker() == null))
                .toList();
        boolean stalled = !row.state().hasEnded() && tx.now().toEpochMilli() - row.keptMs() > KEEPER_TIMEOUT.toMillis();
        List<Subtask> toLand = toLand(row, subtasks);
        return new Swarm(
                row.id(),
                row.name(),
                row.intentId(),
                row.task(),
                row.kind(),
                stalled ? Swarm.State.STALLED : row.state(),
                row.state() == Swarm.State.FINISHED
                        && row.problem() == null
                        && !toLand.isEmpty()
                        && toLand.stream().allMatch(SwarmReader::hasSucceeded),
                row.target(),
                row.baseOid(),
                row.options(),
                row.startedAt(),
                row.endedAt(),
                row.problem(),
                subtasks,
                toLand.stream()
                        .filter(task -> task.state() == Subtask.State.MERGED
                                || (task.state().hasResult() && task.lastCommit() != null))
                        .map(task -> queueEntry(row, task))
                        .toList(),
                row.ranking(),
                row.winner().orElse(null),
                tx.swarms().basePasses(row.id()).orElse(null));
    }

    /**
     * The subtasks whose work should land on the target branch. For a best-of swarm that is the winner, unless another
     * subtask has already landed.
     */
    public static List<Subtask> toLand(SwarmTable.Row row, List<Subtask> subtasks) {
        if (row.kind() != Swarm.Kind.BEST_OF) {
            return subtasks.stream()
                    .filter(task -> !task.role().equals(SubtaskTable.PLAN_ROLE))
                    .toList();
        }
        List<Subtask> landed = subtasks.stream()
                .filter(task -> task.state() == Subtask.State.MERGED)
                .toList();
        return landed.isEmpty()
                ? subtasks.stream()
                        .filter(task -> row.winner().equals(Optional.of(task.id())))
                        .toList()
                : landed;
    }

    private static boolean hasSucceeded(Subtask task) {
        return task.state() == Subtask.State.MERGED
                || (task.state() == Subtask.State.DONE
                        && !Objects.equals(task.checksPassed(), false)
                        && task.ownVersions().isEmpty());
    }

    /**
     * The subtask's merge queue entry. Whether it has landed comes from its attempt, not from the last merge, which may
     * have been undone.
     */
    private static SwarmMerge.Entry queueEntry(SwarmTable.Row row, Subtask task) {
        boolean landed = task.state() == Subtask.State.MERGED;
        boolean marked = !landed && !task.ownVersions().isEmpty();
        return row.lastMerge().stream()
                .filter(entry ->
                        !landed && entry.subtask().equals(task.id()) && entry.state() != SwarmMerge.State.LANDED)
                .findFirst()
                .orElseGet(() -> new SwarmMerge.Entry(
                        task.id(),
                        task.attemptId(),
                        task.attemptName(),
                        landed ? SwarmMerge.State.LANDED : marked ? SwarmMerge.State.HELD : SwarmMerge.State.QUEUED,
                        marked
                                ? "it %s; to land it anyway: ait attempt promote %s"
                                        .formatted(Gates.mark(task.ownVersions()), task.attemptName())
                                : null));
    }

    /** {@code unreviewed} work is done as soon as the user has finished it. */
    private static Subtask describe(Transaction tx, SubtaskTable.Row row, boolean unreviewed) {
        boolean byUser = SubtaskRevival.wasFinishedByUser(tx, row);
        Optional<Attempt> attempt = Optional.ofNullable(row.attemptId()).map(tx.attempts()::get);
        Optional<EvidenceSummary> used = attempt.map(found -> tx.evidence().summary(found.id()));
        boolean merged = attempt.filter(found -> found.verifiedStatus() == VerifiedStatus.PROMOTED)
                .isPresent();
        return new Subtask(
                row.id(),
                row.step().role(),
                row.step().task(),
                row.step().files(),
                row.step().dependsOn(),
                row.agent(),
                merged ? Subtask.State.MERGED : byUser && unreviewed ? Subtask.State.DONE : row.state(),
                merged ? null : byUser ? SubtaskRevival.BY_USER : row.reason(),
                row.attemptId(),
                attempt.map(Attempt::name).orElse(null),
                row.startedAt(),
                row.endedAt(),
                row.checksPassed(),
                used.flatMap(SwarmReader::tokens).orElse(null),
                used.map(EvidenceSummary::costUsd).orElse(null),
                attempt.filter(found -> !found.headOid().equals(found.baseRefOid()))
                        .map(Attempt::headOid)
                        .orElse(null),
                attempt.map(found -> tx.reviews().of(row.swarmId(), found.id())).orElse(List.of()),
                attempt.map(found -> tx.checks().ownVersions(found.id())).orElse(List.of()),
                attempt.map(found -> tx.evidence().texts(found.id(), Observation.Kind.REFUSED).stream()
                                .distinct()
                                .toList())
                        .orElse(List.of()),
                attempt.filter(found -> found.reportedStatus() == ReportedStatus.RUNNING)
                        .map(Attempt::heartbeatAt)
                        .map(heard -> Math.max(
                                0,
                                Duration.between(Instant.parse(heard), tx.now()).toSeconds()))
                        .orElse(null));
    }

    /** The sum of input, cached and output tokens. Empty if none were counted. */
    static Optional<Long> tokens(EvidenceSummary used) {
        return Stream.of(used.inputTokens(), used.cachedTokens(), used.outputTokens())
                .filter(Objects::nonNull)
                .reduce(Long::sum);
    }
}
