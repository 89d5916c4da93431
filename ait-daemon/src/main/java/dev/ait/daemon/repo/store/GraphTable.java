package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_COMMIT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_FILE;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static dev.ait.daemon.repo.store.generated.Tables.NOTE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.IntentStatus;
import dev.ait.schema.result.WorkGraph.GraphCommit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Record1;
import org.jooq.Select;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Reads many intents at once, with what their attempts did. Checkers' attempts are left out. */
public final class GraphTable {
    private static final Condition OF_A_MAKER = ATTEMPT.AGENT_ID.notLike("%" + Attempt.CHECKER_SUFFIX);

    private final Transaction tx;

    /**
     * Which attempts to select. {@code agent} and {@code file} are substrings of an agent's id and of a path.
     *
     * @param statuses verified or reported statuses; empty for any
     */
    public record Selection(
            @Nullable String agent, @Nullable String file, Set<String> statuses) {
        public boolean isEverything() {
            return agent == null && file == null && statuses.isEmpty();
        }
    }

    public record IntentRow(
            long number,
            String id,
            String title,
            boolean untitled,
            @Nullable String kind,
            IntentStatus status,
            String createdAt) {}

    public record AttemptRow(
            Attempt attempt,
            AttemptTable.Verdict verdict,
            long testsFailed,
            Map<String, List<String>> files,
            List<GraphCommit> commits) {}

    GraphTable(Transaction tx) {
        this.tx = tx;
    }

    public int intentCount() {
        return tx.sql.fetchCount(INTENT);
    }

    public int attemptCount() {
        return tx.sql.fetchCount(ATTEMPT, OF_A_MAKER);
    }

    /** Counts the memory notes by topic. Those without a topic count under the empty string. */
    public Map<String, Integer> noteTopics() {
        Map<String, Integer> topics = new TreeMap<>();
        tx.sql
                .select(NOTE.TOPIC, DSL.count())
                .from(NOTE)
                .where(NOTE.ACTIVE.isTrue())
                .groupBy(NOTE.TOPIC)
                .forEach(row -> topics.merge(requireNonNullElse(row.value1(), ""), row.value2(), Integer::sum));
        return topics;
    }

    /** The intents numbered lower than {@code below}, newest first. */
    public List<IntentRow> intents(Selection wanted, boolean questions, long below, int limit) {
        return tx.sql
                .selectFrom(INTENT)
                .where(INTENT.SEQ.lt(below))
                .and(
                        questions
                                ? DSL.noCondition()
                                : DSL.notExists(DSL.selectOne()
                                        .from(ATTEMPT)
                                        .where(ATTEMPT.INTENT_ID.eq(INTENT.ID), ATTEMPT.QUESTION.isTrue())))
                .and(
                        wanted.isEverything()
                                ? DSL.noCondition()
                                : DSL.exists(DSL.selectOne()
                                        .from(ATTEMPT)
                                        .where(ATTEMPT.INTENT_ID.eq(INTENT.ID), matching(wanted))))
                .orderBy(INTENT.SEQ.desc())
                .limit(limit)
                .fetch(row -> new IntentRow(
                        row.get(INTENT.SEQ),
                        row.get(INTENT.ID),
                        row.get(INTENT.TITLE),
                        row.get(INTENT.UNTITLED),
                        row.get(INTENT.KIND),
                        Transaction.constant(IntentStatus.class, row.get(INTENT.STATUS)),
                        row.get(INTENT.CREATED_AT)));
    }

    /** Oldest first. */
    public List<AttemptRow> attempts(Selection wanted, List<String> intentIds) {
        Condition chosen = ATTEMPT.INTENT_ID.in(intentIds).and(matching(wanted));
        Select<Record1<String>> ids = DSL.select(ATTEMPT.ID).from(ATTEMPT).where(chosen);
        Map<String, Map<String, List<String>>> files = new HashMap<>();
        tx.sql
                .selectFrom(ATTEMPT_FILE)
                .where(ATTEMPT_FILE.ATTEMPT_ID.in(ids))
                .orderBy(ATTEMPT_FILE.ATTEMPT_ID, ATTEMPT_FILE.KIND, ATTEMPT_FILE.PATH)
                .forEach(row -> files.computeIfAbsent(row.get(ATTEMPT_FILE.ATTEMPT_ID), id -> new TreeMap<>())
                        .computeIfAbsent(row.get(ATTEMPT_FILE.KIND), kind -> new ArrayList<>())
                        .add(row.get(ATTEMPT_FILE.PATH)));
        Map<String, List<GraphCommit>> commits = tx.sql
                .selectFrom(ATTEMPT_COMMIT)
                .where(ATTEMPT_COMMIT.ATTEMPT_ID.in(ids), ATTEMPT_COMMIT.POSITION.isNotNull())
                .orderBy(ATTEMPT_COMMIT.POSITION)
                .fetchGroups(
                        ATTEMPT_COMMIT.ATTEMPT_ID,
                        row -> new GraphCommit(
                                row.get(ATTEMPT_COMMIT.OID),
                                row.get(ATTEMPT_COMMIT.SUBJECT),
                                row.get(ATTEMPT_COMMIT.INSERTIONS),
                                row.get(ATTEMPT_COMMIT.DELETIONS),
                                List.of(Json.read(row.get(ATTEMPT_COMMIT.FILES_JSON), String[].class))));
        Map<String, Attempt> attempts = tx.attempts().where(chosen, Integer.MAX_VALUE, 0).stream()
                .collect(Collectors.toMap(Attempt::id, attempt -> attempt));
        return tx.sql
                .select(ATTEMPT.ID, ATTEMPT.INTERRUPTED, ATTEMPT.PROBLEM, ATTEMPT.VERIFIED_AT, ATTEMPT.TESTS_FAILED)
                .from(ATTEMPT)
                .where(chosen)
                .orderBy(ATTEMPT.SEQ)
                .fetch(row -> new AttemptRow(
                        requireNonNull(attempts.get(row.value1())),
                        new AttemptTable.Verdict(row.value2(), row.value3(), row.value4()),
                        row.value5(),
                        files.getOrDefault(row.value1(), Map.of()),
                        commits.getOrDefault(row.value1(), List.of())));
    }

    private static Condition matching(Selection wanted) {
        return DSL.and(
                OF_A_MAKER,
                wanted.agent() == null ? DSL.noCondition() : has(ATTEMPT.AGENT_ID, wanted.agent()),
                // The unary plus keeps SQLite off the status index, which it would scan again for each intent.
                wanted.statuses().isEmpty()
                        ? DSL.noCondition()
                        : DSL.field("+{0}", String.class, ATTEMPT.VERIFIED_STATUS)
                                .in(wanted.statuses())
                                .or(ATTEMPT.REPORTED_STATUS.in(wanted.statuses())),
                wanted.file() == null
                        ? DSL.noCondition()
                        : DSL.exists(DSL.selectOne()
                                .from(ATTEMPT_FILE)
                                .where(ATTEMPT_FILE.ATTEMPT_ID.eq(ATTEMPT.ID), has(ATTEMPT_FILE.PATH, wanted.file()))));
    }

    private static Condition has(Field<String> text, String part) {
        return DSL.position(text, part).gt(0);
    }
}
