package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.SWARM;

import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Swarms. Their subtasks are in {@link SubtaskTable}. */
public final class SwarmTable {
    private final Transaction tx;

    /** One swarm. {@code keptMs} is the time of its keeper's last heartbeat. */
    public record Row(
            String id,
            String name,
            String intentId,
            Swarm.Kind kind,
            String task,
            String target,
            String baseOid,
            Swarm.Options options,
            Swarm.State state,
            String startedAt,
            @Nullable String endedAt,
            long keptMs,
            @Nullable String problem,
            List<Swarm.Rank> ranking,
            List<SwarmMerge.Entry> lastMerge) {
        public Optional<String> winner() {
            return ranking.stream().findFirst().filter(Swarm.Rank::eligible).map(Swarm.Rank::subtask);
        }
    }

    SwarmTable(Transaction tx) {
        this.tx = tx;
    }

    public void insert(Row row) {
        tx.sql
                .insertInto(SWARM)
                .set(SWARM.ID, row.id())
                .set(SWARM.NAME, row.name())
                .set(SWARM.INTENT_ID, row.intentId())
                .set(SWARM.KIND, row.kind().text())
                .set(SWARM.TASK, row.task())
                .set(SWARM.TARGET, row.target())
                .set(SWARM.BASE_OID, row.baseOid())
                .set(SWARM.OPTIONS_JSON, Json.compact(row.options()))
                .set(SWARM.STATE, row.state().text())
                .set(SWARM.STARTED_AT, row.startedAt())
                .set(SWARM.KEPT_MS, row.keptMs())
                .execute();
        tx.changed("swarm", row.id());
    }

    public void setState(String id, Swarm.State state, @Nullable String problem) {
        tx.sql
                .update(SWARM)
                .set(SWARM.STATE, state.text())
                .set(SWARM.ENDED_AT, state.hasEnded() ? tx.timestamp() : null)
                .set(SWARM.PROBLEM, problem)
                .set(SWARM.KEPT_MS, tx.now().toEpochMilli())
                .where(SWARM.ID.eq(id))
                .execute();
        tx.changed("swarm", id);
    }

    public void heartbeat(String id) {
        tx.sql
                .update(SWARM)
                .set(SWARM.KEPT_MS, tx.now().toEpochMilli())
                .where(SWARM.ID.eq(id))
                .execute();
    }

    /** Whether the checks pass on the swarm's base, once they have run there. */
    public Optional<Boolean> basePasses(String id) {
        return tx.sql
                .select(SWARM.BASE_PASSES)
                .from(SWARM)
                .where(SWARM.ID.eq(id))
                .fetchOptional(SWARM.BASE_PASSES);
    }

    public void setBasePasses(String id, boolean passes) {
        tx.sql
                .update(SWARM)
                .set(SWARM.BASE_PASSES, passes)
                .where(SWARM.ID.eq(id))
                .execute();
        tx.changed("swarm", id);
    }

    public void setRanking(String id, List<Swarm.Rank> ranking) {
        tx.sql
                .update(SWARM)
                .set(SWARM.RANKING_JSON, Json.compact(ranking))
                .where(SWARM.ID.eq(id))
                .execute();
        tx.changed("swarm", id);
    }

    public void setLastMerge(String id, List<SwarmMerge.Entry> entries) {
        tx.sql
                .update(SWARM)
                .set(SWARM.MERGE_JSON, Json.compact(entries))
                .where(SWARM.ID.eq(id))
                .execute();
        tx.changed("swarm", id);
    }

    public Row get(String id) {
        return where(SWARM.ID.eq(id), 1).stream()
                .findFirst()
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no swarm " + id));
    }

    public Optional<Row> named(String name) {
        return where(SWARM.NAME.eq(name), 1).stream().findFirst();
    }

    public List<Row> withIdContaining(String part, int limit) {
        return where(SWARM.ID.contains(part), limit);
    }

    public List<Row> list(PageRequest page) {
        return where(DSL.noCondition(), page);
    }

    private List<Row> where(Condition condition, int limit) {
        return where(condition, new PageRequest(limit, 0));
    }

    private List<Row> where(Condition condition, PageRequest page) {
        return tx.sql
                .selectFrom(SWARM)
                .where(condition)
                .orderBy(SWARM.SEQ.desc())
                .limit(page.limit())
                .offset(page.offset())
                .fetch(row -> new Row(
                        row.get(SWARM.ID),
                        row.get(SWARM.NAME),
                        row.get(SWARM.INTENT_ID),
                        Transaction.constant(Swarm.Kind.class, row.get(SWARM.KIND)),
                        row.get(SWARM.TASK),
                        row.get(SWARM.TARGET),
                        row.get(SWARM.BASE_OID),
                        Json.read(row.get(SWARM.OPTIONS_JSON), Swarm.Options.class),
                        Transaction.constant(Swarm.State.class, row.get(SWARM.STATE)),
                        row.get(SWARM.STARTED_AT),
                        row.get(SWARM.ENDED_AT),
                        row.get(SWARM.KEPT_MS),
                        row.get(SWARM.PROBLEM),
                        List.of(Json.read(row.get(SWARM.RANKING_JSON), Swarm.Rank[].class)),
                        List.of(Json.read(row.get(SWARM.MERGE_JSON), SwarmMerge.Entry[].class))));
    }
}
