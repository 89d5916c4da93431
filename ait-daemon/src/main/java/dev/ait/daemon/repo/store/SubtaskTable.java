package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.SUBTASK;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import dev.ait.schema.Json;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.SwarmPlan;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The subtasks of swarms. */
public final class SubtaskTable {
    /** The agent of a subtask whose work was done by hand. */
    public static final String NO_AGENT = "nobody";

    /**
     * The role of the subtask that writes a review's plan. The plan is committed to the devlog branch, never to the
     * target branch.
     */
    public static final String PLAN_ROLE = "review-plan";

    private static final PreparedSql OF_ATTEMPT = new PreparedSql(sql -> sql.selectFrom(SUBTASK)
            .where(SUBTASK.ATTEMPT_ID.eq(argument(1, SUBTASK.ATTEMPT_ID)))
            .orderBy(SUBTASK.SEQ));

    private final Transaction tx;

    /** One subtask. {@code repairs} counts how often the merge queue has sent it back to its agent. */
    public record Row(
            String swarmId,
            SwarmPlan.Step step,
            String agent,
            Subtask.State state,
            @Nullable String reason,
            @Nullable String attemptId,
            @Nullable String startedAt,
            @Nullable String endedAt,
            @Nullable Boolean checksPassed,
            int repairs) {
        public String id() {
            return step.id();
        }
    }

    SubtaskTable(Transaction tx) {
        this.tx = tx;
    }

    public void insert(String swarmId, SwarmPlan.Step step, String agent, @Nullable String attemptId) {
        tx.sql
                .insertInto(SUBTASK)
                .set(SUBTASK.SWARM_ID, swarmId)
                .set(SUBTASK.ID, step.id())
                .set(SUBTASK.STEP_JSON, Json.compact(step))
                .set(SUBTASK.AGENT, agent)
                .set(SUBTASK.STATE, Subtask.State.WAITING.text())
                .set(SUBTASK.ATTEMPT_ID, attemptId)
                .execute();
        tx.changed("swarm", swarmId);
    }

    /** The first active state sets the start, and any final state the end. */
    public void setState(Row row, Subtask.State state, @Nullable String reason) {
        tx.sql
                .update(SUBTASK)
                .set(SUBTASK.STATE, state.text())
                .set(SUBTASK.REASON, reason)
                .set(
                        SUBTASK.STARTED_AT,
                        state.isActive() ? DSL.coalesce(SUBTASK.STARTED_AT, tx.timestamp()) : SUBTASK.STARTED_AT)
                .set(SUBTASK.ENDED_AT, state.hasEnded() ? tx.timestamp() : null)
                .where(is(row))
                .execute();
        tx.changed("swarm", row.swarmId());
    }

    public void setReason(Row row, @Nullable String reason) {
        tx.sql.update(SUBTASK).set(SUBTASK.REASON, reason).where(is(row)).execute();
        tx.changed("swarm", row.swarmId());
    }

    public void setAttempt(Row row, String attemptId) {
        tx.sql.update(SUBTASK).set(SUBTASK.ATTEMPT_ID, attemptId).where(is(row)).execute();
        tx.changed("swarm", row.swarmId());
    }

    public void setChecksPassed(Row row, boolean passed) {
        tx.sql.update(SUBTASK).set(SUBTASK.CHECKS_PASSED, passed).where(is(row)).execute();
        tx.changed("swarm", row.swarmId());
    }

    public void countRepair(Row row) {
        tx.sql
                .update(SUBTASK)
                .set(SUBTASK.REPAIRS, SUBTASK.REPAIRS.plus(1))
                .where(is(row))
                .execute();
    }

    public Row reload(Row row) {
        return where(is(row)).get(0);
    }

    /** The swarm's subtasks, each after its prerequisites. */
    public List<Row> of(String swarmId) {
        return where(SUBTASK.SWARM_ID.eq(swarmId));
    }

    /** The latest subtask that uses the attempt. */
    public Optional<Row> ofAttempt(String attemptId) {
        return tx.connection.fetch(OF_ATTEMPT, SubtaskTable::toRow, attemptId).stream()
                .reduce((earlier, later) -> later);
    }

    private static Condition is(Row row) {
        return SUBTASK.SWARM_ID.eq(row.swarmId()).and(SUBTASK.ID.eq(row.id()));
    }

    private List<Row> where(Condition condition) {
        return tx.sql.selectFrom(SUBTASK).where(condition).orderBy(SUBTASK.SEQ).fetch(row -> toRow(ResultRow.of(row)));
    }

    private static Row toRow(ResultRow row) {
        return new Row(
                row.get(SUBTASK.SWARM_ID),
                Json.read(row.get(SUBTASK.STEP_JSON), SwarmPlan.Step.class),
                row.get(SUBTASK.AGENT),
                Transaction.constant(Subtask.State.class, row.get(SUBTASK.STATE)),
                row.get(SUBTASK.REASON),
                row.get(SUBTASK.ATTEMPT_ID),
                row.get(SUBTASK.STARTED_AT),
                row.get(SUBTASK.ENDED_AT),
                row.get(SUBTASK.CHECKS_PASSED),
                row.get(SUBTASK.REPAIRS));
    }
}
