package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ANNOTATION;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_COMMIT;
import static dev.ait.daemon.repo.store.generated.Tables.CHECKPOINT;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The checkpoints of attempts, each with the author of its changes. */
public final class CheckpointTable {
    private static final PreparedSql INSERT = PreparedSql.insert(
            CHECKPOINT,
            CHECKPOINT.ATTEMPT_ID,
            CHECKPOINT.OID,
            CHECKPOINT.PARENT_OID,
            CHECKPOINT.TREE_OID,
            CHECKPOINT.AT_MS,
            CHECKPOINT.CAUSE,
            CHECKPOINT.MADE_IN,
            CHECKPOINT.AUTHOR,
            CHECKPOINT.AGENT_ID,
            CHECKPOINT.MODEL,
            CHECKPOINT.PROMPT_ID,
            CHECKPOINT.CALL_ID,
            CHECKPOINT.INFERRED,
            CHECKPOINT.IMPORTED);

    private static final PreparedSql LATEST = new PreparedSql(sql -> sql.selectFrom(CHECKPOINT)
            .where(CHECKPOINT.ATTEMPT_ID.eq(argument(1, CHECKPOINT.ATTEMPT_ID)))
            .orderBy(CHECKPOINT.SEQ.desc())
            .limit(1));

    private static final PreparedSql LATEST_IN = new PreparedSql(sql -> sql.selectFrom(CHECKPOINT)
            .where(isIn(argument(1, ATTEMPT.WORKSPACE_PATH)))
            .orderBy(CHECKPOINT.SEQ.desc())
            .limit(1));

    private final Transaction tx;

    /**
     * One checkpoint.
     *
     * @param parentOid the previous checkpoint, or for the first one the attempt's base
     * @param cause what ait itself did to change the files
     */
    public record Checkpoint(
            String oid,
            String parentOid,
            String treeOid,
            long atMs,
            Credit credit,
            @Nullable String cause) {}

    /**
     * Who made a checkpoint's changes.
     *
     * @param attemptId the attempt in which they were made, as a fork starts with another attempt's checkpoints
     * @param promptId the event of the prompt that the agent was answering
     * @param callId the event of the one tool call that made them
     * @param inferred whether all that is known is that they were made while that call ran
     * @param imported whether the author is known only from another tool's record
     */
    public record Credit(
            String attemptId,
            Blame.Origin author,
            @Nullable String agentId,
            @Nullable String model,
            @Nullable String promptId,
            @Nullable String callId,
            boolean inferred,
            boolean imported) {
        public static Credit of(String attemptId, Blame.Origin author) {
            return new Credit(attemptId, author, null, null, null, null, false, false);
        }

        public Credit withCall(@Nullable String eventId) {
            return new Credit(attemptId, author, agentId, model, promptId, eventId, false, imported);
        }

        public Credit during(String eventId) {
            return new Credit(attemptId, author, agentId, model, promptId, eventId, true, imported);
        }

        public Credit withPrompt(String eventId) {
            return new Credit(attemptId, author, agentId, model, eventId, callId, inferred, imported);
        }

        public Credit withoutPrompt() {
            return new Credit(attemptId, author, agentId, model, null, null, false, imported);
        }
    }

    CheckpointTable(Transaction tx) {
        this.tx = tx;
    }

    public void insert(String attemptId, Checkpoint checkpoint) {
        Credit credit = checkpoint.credit();
        tx.connection.execute(
                INSERT,
                attemptId,
                checkpoint.oid(),
                checkpoint.parentOid(),
                checkpoint.treeOid(),
                checkpoint.atMs(),
                checkpoint.cause(),
                credit.attemptId(),
                credit.author().text(),
                credit.agentId(),
                credit.model(),
                credit.promptId(),
                credit.callId(),
                credit.inferred(),
                credit.imported());
    }

    public Optional<Checkpoint> latest(String attemptId) {
        return tx.connection.fetch(LATEST, CheckpointTable::toCheckpoint, attemptId).stream()
                .findFirst();
    }

    /** The last checkpoint that any attempt made in place in this checkout, unless it is older than {@code since}. */
    public Optional<Checkpoint> latestIn(Path checkout, Instant since) {
        return tx.connection.fetch(LATEST_IN, CheckpointTable::toCheckpoint, tx.storedPath(checkout)).stream()
                .filter(last -> last.atMs() >= since.toEpochMilli())
                .findFirst();
    }

    /** The newest checkpoints of agents' changes in this checkout, oldest first. */
    public List<Checkpoint> agentsIn(Path checkout, int limit) {
        List<Checkpoint> all = new ArrayList<>(newest(
                CHECKPOINT.AUTHOR.eq(Blame.Origin.AGENT.text()).and(isIn(DSL.val(tx.storedPath(checkout)))), limit));
        Collections.reverse(all);
        return all;
    }

    /** The checkouts that attempts have worked in. */
    public List<Path> checkouts() {
        return tx.sql
                .selectDistinct(ATTEMPT.WORKSPACE_PATH)
                .from(ATTEMPT)
                .where(ATTEMPT.WORKSPACE_KIND.eq(Attempt.IN_PLACE))
                .fetch(row -> Path.of(tx.absolutePath(row.value1())));
    }

    /** The checkpoints that the log numbers. In a checkout, those leave out what others than the agent changed. */
    public List<Checkpoint> numbered(Attempt attempt) {
        return of(attempt.id()).stream()
                .filter(step -> !attempt.isInPlace()
                        || step.credit().author() == Blame.Origin.AGENT
                        || step.credit().callId() != null)
                .toList();
    }

    /** Oldest first. */
    public List<Checkpoint> of(String attemptId) {
        List<Checkpoint> all = new ArrayList<>(newest(CHECKPOINT.ATTEMPT_ID.eq(attemptId), Integer.MAX_VALUE));
        Collections.reverse(all);
        return all;
    }

    /** Deletes an attempt's checkpoints. Its commit notes must have been written first. */
    public void deleteAll(String attemptId) {
        tx.sql.deleteFrom(CHECKPOINT).where(CHECKPOINT.ATTEMPT_ID.eq(attemptId)).execute();
    }

    /** Every commit that the attempt has had, those since rewritten included. */
    public List<String> commitsToAnnotate(String attemptId) {
        return tx.sql
                .select(ATTEMPT_COMMIT.OID)
                .from(ATTEMPT_COMMIT)
                .where(ATTEMPT_COMMIT.ATTEMPT_ID.eq(attemptId))
                .fetch(ATTEMPT_COMMIT.OID);
    }

    /** The attempts that have commits, and have gained commits or checkpoints since their commit notes were written. */
    public List<String> awaitingNotes() {
        Field<Integer> checkpoints =
                DSL.field(DSL.selectCount().from(CHECKPOINT).where(CHECKPOINT.ATTEMPT_ID.eq(ATTEMPT.ID)));
        Field<Integer> commits =
                DSL.field(DSL.selectCount().from(ATTEMPT_COMMIT).where(ATTEMPT_COMMIT.ATTEMPT_ID.eq(ATTEMPT.ID)));
        return tx.sql
                .select(ATTEMPT.ID)
                .from(ATTEMPT)
                .leftJoin(ANNOTATION)
                .on(ANNOTATION.ATTEMPT_ID.eq(ATTEMPT.ID))
                .where(commits.gt(DSL.coalesce(ANNOTATION.COMMITS, 0)))
                .or(ATTEMPT.REPORTED_STATUS
                        .ne(ReportedStatus.RUNNING.text())
                        .and(checkpoints.gt(ANNOTATION.CHECKPOINTS)))
                .orderBy(ATTEMPT.SEQ)
                .fetch(ATTEMPT.ID);
    }

    public void annotated(String attemptId, int commits, int checkpoints) {
        tx.sql
                .insertInto(ANNOTATION)
                .values(attemptId, commits, checkpoints)
                .onConflict(ANNOTATION.ATTEMPT_ID)
                .doUpdate()
                .set(ANNOTATION.COMMITS, commits)
                .set(ANNOTATION.CHECKPOINTS, checkpoints)
                .execute();
    }

    /** A correlated condition, so that SQLite walks back from the newest checkpoint and stops at the limit. */
    private static Condition isIn(Field<String> checkout) {
        return DSL.exists(DSL.selectOne()
                .from(ATTEMPT)
                .where(
                        ATTEMPT.ID.eq(CHECKPOINT.ATTEMPT_ID),
                        ATTEMPT.WORKSPACE_KIND.eq(Attempt.IN_PLACE),
                        ATTEMPT.WORKSPACE_PATH.eq(checkout)));
    }

    private List<Checkpoint> newest(Condition condition, int limit) {
        return tx.sql
                .selectFrom(CHECKPOINT)
                .where(condition)
                .orderBy(CHECKPOINT.SEQ.desc())
                .limit(limit)
                .fetch(row -> toCheckpoint(ResultRow.of(row)));
    }

    private static Checkpoint toCheckpoint(ResultRow row) {
        return new Checkpoint(
                row.get(CHECKPOINT.OID),
                row.get(CHECKPOINT.PARENT_OID),
                row.get(CHECKPOINT.TREE_OID),
                row.get(CHECKPOINT.AT_MS),
                new Credit(
                        row.get(CHECKPOINT.MADE_IN),
                        Transaction.constant(Blame.Origin.class, row.get(CHECKPOINT.AUTHOR)),
                        row.get(CHECKPOINT.AGENT_ID),
                        row.get(CHECKPOINT.MODEL),
                        row.get(CHECKPOINT.PROMPT_ID),
                        row.get(CHECKPOINT.CALL_ID),
                        row.get(CHECKPOINT.INFERRED),
                        row.get(CHECKPOINT.IMPORTED)),
                row.get(CHECKPOINT.CAUSE));
    }
}
