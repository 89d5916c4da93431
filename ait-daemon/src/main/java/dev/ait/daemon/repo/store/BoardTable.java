package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static dev.ait.daemon.repo.store.generated.Tables.SWARM;

import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** Finds the attempts that the review page lists, however many there are. */
public final class BoardTable {
    private final Transaction tx;

    public enum Scope implements Named {
        /** Attempts that have a worktree or a running agent. */
        OPEN,
        PROMOTED,
        DISCARDED,
        ALL
    }

    /** The attempts that started on one day, in UTC. */
    public record Day(String day, int attempts, int promoted) {}

    BoardTable(Transaction tx) {
        this.tx = tx;
    }

    /** A page of attempts, grouped by intent. The intent with the latest attempt comes first. */
    public List<Attempt> page(Scope scope, List<String> words, PageRequest page) {
        Field<?> latest = DSL.max(ATTEMPT.SEQ).over().partitionBy(ATTEMPT.INTENT_ID);
        List<String> ids = tx.sql
                .select(ATTEMPT.ID)
                .from(ATTEMPT)
                .where(within(scope), having(words))
                .orderBy(latest.desc(), ATTEMPT.SEQ)
                .limit(page.limit())
                .offset(page.offset())
                .fetch(ATTEMPT.ID);
        return tx.attempts().where(ATTEMPT.ID.in(ids), ids.size(), 0).stream()
                .sorted(Comparator.comparingInt(attempt -> ids.indexOf(attempt.id())))
                .toList();
    }

    public int count(Scope scope, List<String> words) {
        return tx.sql.fetchCount(ATTEMPT, within(scope).and(having(words)));
    }

    /** How many attempts each of the intents has. */
    public Map<String, Integer> sizes(Collection<String> intentIds) {
        return tx.sql
                .select(ATTEMPT.INTENT_ID, DSL.count())
                .from(ATTEMPT)
                .where(ATTEMPT.INTENT_ID.in(intentIds), within(Scope.ALL))
                .groupBy(ATTEMPT.INTENT_ID)
                .fetchMap(row -> row.value1(), row -> row.value2());
    }

    /** The name of the latest swarm of each intent that has one. */
    public Map<String, String> swarms(Collection<String> intentIds) {
        Map<String, String> names = new HashMap<>();
        tx.sql
                .select(SWARM.INTENT_ID, SWARM.NAME)
                .from(SWARM)
                .where(SWARM.INTENT_ID.in(intentIds))
                .orderBy(SWARM.SEQ)
                .forEach(row -> names.put(row.value1(), row.value2()));
        return names;
    }

    public List<Day> days(Instant since) {
        Field<String> day = DSL.substring(ATTEMPT.STARTED_AT, DSL.inline(1), DSL.inline(10));
        return tx.sql
                .select(day, DSL.count(), DSL.count().filterWhere(within(Scope.PROMOTED)))
                .from(ATTEMPT)
                .where(within(Scope.ALL), ATTEMPT.STARTED_AT.ge(Times.text(since)))
                .groupBy(day)
                .orderBy(day)
                .fetch(row -> new Day(row.value1(), row.value2(), row.value3()));
    }

    private static Condition within(Scope scope) {
        Condition discarded = ATTEMPT.VERIFIED_STATUS.eq(VerifiedStatus.DISCARDED.text());
        Condition chosen = switch (scope) {
            case OPEN ->
                ATTEMPT.WORKSPACE_PRESENT
                        .isTrue()
                        .or(ATTEMPT.REPORTED_STATUS.eq(ReportedStatus.RUNNING.text()))
                        .andNot(discarded);
            case PROMOTED -> ATTEMPT.VERIFIED_STATUS.eq(VerifiedStatus.PROMOTED.text());
            case DISCARDED -> discarded;
            case ALL -> DSL.noCondition();
        };
        return chosen.and(ATTEMPT.QUESTION.isFalse()).and(ATTEMPT.AGENT_ID.notLike("%" + Attempt.CHECKER_SUFFIX));
    }

    /** SQLite's LIKE ignores the case of ASCII letters. */
    private static Condition having(List<String> words) {
        return DSL.and(words.stream()
                .map(word -> DSL.or(
                        ATTEMPT.NAME.contains(word),
                        ATTEMPT.AGENT_ID.contains(word),
                        ATTEMPT.INTENT_ID.in(DSL.select(INTENT.ID).from(INTENT).where(INTENT.TITLE.contains(word)))))
                .toList());
    }
}
