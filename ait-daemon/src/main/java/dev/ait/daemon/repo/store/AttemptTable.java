package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.OrderField;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Adds and finds attempts. {@link AttemptUpdate} changes them. */
public final class AttemptTable {
    private static final List<Field<?>> COLUMNS = List.of(
            ATTEMPT.ID,
            ATTEMPT.NAME,
            ATTEMPT.INTENT_ID,
            INTENT.TITLE,
            ATTEMPT.ORDINAL,
            ATTEMPT.AGENT_ID,
            ATTEMPT.AGENT_MODEL,
            ATTEMPT.AGENT_HARNESS,
            ATTEMPT.AGENT_HARNESS_VERSION,
            ATTEMPT.WORKSPACE_KIND,
            ATTEMPT.WORKSPACE_PATH,
            ATTEMPT.WORKSPACE_PRESENT,
            ATTEMPT.BRANCH,
            ATTEMPT.BASE_OID,
            ATTEMPT.TARGET,
            ATTEMPT.HEAD_OID,
            ATTEMPT.STARTED_AT,
            ATTEMPT.ENDED_AT,
            ATTEMPT.HEARTBEAT_AT,
            ATTEMPT.REPORTED_STATUS,
            ATTEMPT.VERIFIED_STATUS,
            ATTEMPT.RAW_TRACE_REF,
            ATTEMPT.LOGS_REF,
            ATTEMPT.PROMOTION_REF,
            ATTEMPT.PROMOTION_OID,
            ATTEMPT.EXIT_CODE,
            ATTEMPT.BACKUP_REF,
            ATTEMPT.TRASH_PATH,
            ATTEMPT.PORT,
            ATTEMPT.TOKENS,
            ATTEMPT.COST_USD);

    private static final PreparedSql BY_ID = new PreparedSql(sql -> sql.select(COLUMNS)
            .from(ATTEMPT)
            .join(INTENT)
            .on(INTENT.ID.eq(ATTEMPT.INTENT_ID))
            .where(ATTEMPT.ID.eq(argument(1, ATTEMPT.ID))));
    private static final PreparedSql OWNERSHIP =
            new PreparedSql(sql -> sql.select(ATTEMPT.TOKEN_HASH, ATTEMPT.WORKSPACE_PATH)
                    .from(ATTEMPT)
                    .where(ATTEMPT.ID.eq(argument(1, ATTEMPT.ID))));

    private static final PreparedSql IN_WORKSPACE = new PreparedSql(sql -> sql.select(COLUMNS)
            .from(ATTEMPT)
            .join(INTENT)
            .on(INTENT.ID.eq(ATTEMPT.INTENT_ID))
            .where(ATTEMPT.WORKSPACE_PRESENT.isTrue(), ATTEMPT.WORKSPACE_PATH.eq(argument(1, ATTEMPT.WORKSPACE_PATH)))
            .orderBy(ATTEMPT.SEQ.desc()));

    private static final PreparedSql RUNNING = new PreparedSql(sql -> sql.select(COLUMNS)
            .from(ATTEMPT)
            .join(INTENT)
            .on(INTENT.ID.eq(ATTEMPT.INTENT_ID))
            .where(ATTEMPT.REPORTED_STATUS.eq(ReportedStatus.RUNNING.text()))
            .orderBy(ATTEMPT.SEQ.desc()));

    private static final PreparedSql VERDICT =
            new PreparedSql(sql -> sql.select(ATTEMPT.INTERRUPTED, ATTEMPT.PROBLEM, ATTEMPT.VERIFIED_AT)
                    .from(ATTEMPT)
                    .where(ATTEMPT.ID.eq(argument(1, ATTEMPT.ID))));

    private final Transaction tx;

    /** The part of an attempt's record that is needed to accept its events. */
    public record Ownership(String tokenHash, Path workspace) {}

    /** An attempt whose worktree has just been made. */
    public record NewAttempt(
            String id,
            String name,
            String intentId,
            String agentId,
            Path workspace,
            String branch,
            String baseOid,
            @Nullable String target,
            String tokenHash) {}

    /** What determines an attempt's outcome besides its public record. */
    public record Verdict(
            boolean interrupted,
            @Nullable String problem,
            @Nullable String verifiedAt) {}

    AttemptTable(Transaction tx) {
        this.tx = tx;
    }

    /** Updates the paths of all worktrees and trash entries that were below a directory which has moved. */
    public void moveDirectory(Path from, Path to) {
        String before = tx.storedPath(from) + "/";
        int length = before.codePointCount(0, before.length());
        for (Field<String> path : List.of(ATTEMPT.WORKSPACE_PATH, ATTEMPT.TRASH_PATH)) {
            tx.sql
                    .update(ATTEMPT)
                    .set(path, DSL.val(tx.storedPath(to) + "/").concat(DSL.substring(path, length + 1)))
                    .where(DSL.substring(path, 1, length).eq(before))
                    .execute();
        }
    }

    public void insert(NewAttempt attempt) {
        tx.sql
                .insertInto(ATTEMPT)
                .set(ATTEMPT.ID, attempt.id())
                .set(ATTEMPT.NAME, attempt.name())
                .set(ATTEMPT.INTENT_ID, attempt.intentId())
                .set(ATTEMPT.ORDINAL, tx.sql.fetchCount(ATTEMPT, ATTEMPT.INTENT_ID.eq(attempt.intentId())) + 1)
                .set(ATTEMPT.AGENT_ID, attempt.agentId())
                .set(ATTEMPT.AGENT_HARNESS, attempt.agentId().split(":", 2)[0])
                .set(ATTEMPT.WORKSPACE_KIND, "worktree")
                .set(ATTEMPT.WORKSPACE_PATH, tx.storedPath(attempt.workspace()))
                .set(ATTEMPT.WORKSPACE_PRESENT, true)
                .set(ATTEMPT.BRANCH, attempt.branch())
                .set(ATTEMPT.BASE_OID, attempt.baseOid())
                .set(ATTEMPT.TARGET, attempt.target())
                .set(ATTEMPT.HEAD_OID, attempt.baseOid())
                .set(ATTEMPT.STARTED_AT, tx.timestamp())
                .set(ATTEMPT.REPORTED_STATUS, ReportedStatus.CREATED.text())
                .set(ATTEMPT.VERIFIED_STATUS, VerifiedStatus.PENDING.text())
                .set(ATTEMPT.TOKEN_HASH, attempt.tokenHash())
                .execute();
        tx.changed("attempt", attempt.id());
    }

    public Optional<Attempt> find(String id) {
        return tx.connection.fetch(BY_ID, this::toAttempt, id).stream().findFirst();
    }

    public Attempt get(String id) {
        return find(id).orElseThrow();
    }

    public boolean exists(String id) {
        return tx.sql.fetchExists(ATTEMPT, ATTEMPT.ID.eq(id));
    }

    /** Finds an attempt by its name or else a former one, ignoring case, as some file systems do. */
    public Optional<Attempt> named(String name) {
        return first(ATTEMPT.NAME.eq(name)).or(() -> tx.aliases().owner(name).flatMap(this::find));
    }

    public boolean isNameTaken(String name) {
        return tx.sql.fetchExists(ATTEMPT, ATTEMPT.NAME.eq(name));
    }

    /** Has the attempts that were to land on a branch follow it to its new name. */
    public void retarget(String from, String to) {
        present().stream()
                .filter(attempt -> from.equals(attempt.baseRefName()))
                .forEach(attempt ->
                        tx.attempt(attempt.id()).base(attempt.baseRefOid(), to).save());
    }

    /** Whether its agent only answered, and never changed a file. */
    public boolean isQuestion(String id) {
        return tx.sql.fetchExists(ATTEMPT, ATTEMPT.ID.eq(id), ATTEMPT.QUESTION.isTrue());
    }

    /** The ids of all attempts for which {@link #isQuestion} holds. */
    public Set<String> questions() {
        return tx.sql
                .select(ATTEMPT.ID)
                .from(ATTEMPT)
                .where(ATTEMPT.QUESTION.isTrue())
                .fetchSet(ATTEMPT.ID);
    }

    public Optional<Attempt> inWorkspace(Path workspace) {
        return tx.connection.fetch(IN_WORKSPACE, this::toAttempt, tx.storedPath(workspace)).stream()
                .findFirst();
    }

    public List<Attempt> withIdContaining(String part, int limit) {
        // With no ORDER BY, SQLite can stop at the limit.
        List<String> ids = tx.sql
                .select(ATTEMPT.ID)
                .from(ATTEMPT)
                .where("instr({0}, {1}) > 0", ATTEMPT.ID, DSL.val(part))
                .and(IndexableConditions.attemptsWith(part))
                .limit(limit)
                .fetch(ATTEMPT.ID);
        return all(ATTEMPT.ID.in(ids));
    }

    /** The attempts that have a worktree. */
    public List<Attempt> present() {
        return all(ATTEMPT.WORKSPACE_PRESENT.isTrue());
    }

    public List<Attempt> running() {
        return tx.connection.fetch(RUNNING, this::toAttempt);
    }

    public List<Attempt> ofIntent(String intentId) {
        return all(ATTEMPT.INTENT_ID.eq(intentId));
    }

    public List<Attempt> newest(int limit) {
        return where(DSL.noCondition(), limit, 0);
    }

    /** The newest attempt that is not a checker's. */
    public Optional<Attempt> latest() {
        return first(ATTEMPT.AGENT_ID.notLike("%" + Attempt.CHECKER_SUFFIX));
    }

    public Optional<Ownership> ownership(String id) {
        return tx
                .connection
                .fetch(
                        OWNERSHIP,
                        row -> new Ownership(
                                row.get(ATTEMPT.TOKEN_HASH), Path.of(tx.absolutePath(row.get(ATTEMPT.WORKSPACE_PATH)))),
                        id)
                .stream()
                .findFirst();
    }

    public Verdict verdict(String id) {
        return tx
                .connection
                .fetch(
                        VERDICT,
                        row -> new Verdict(
                                row.get(ATTEMPT.INTERRUPTED), row.get(ATTEMPT.PROBLEM), row.get(ATTEMPT.VERIFIED_AT)),
                        id)
                .stream()
                .findFirst()
                .orElseThrow();
    }

    /** Newest first. The condition may use the columns of the attempt and of its intent. */
    List<Attempt> where(Condition condition, int limit, int offset) {
        return where(condition, List.of(ATTEMPT.SEQ.desc()), new PageRequest(limit, offset));
    }

    List<Attempt> where(Condition condition, List<OrderField<?>> order, PageRequest page) {
        return tx.sql
                .select(COLUMNS)
                .from(ATTEMPT)
                .join(INTENT)
                .on(INTENT.ID.eq(ATTEMPT.INTENT_ID))
                .where(condition)
                .orderBy(order)
                .limit(page.limit())
                .offset(page.offset())
                .fetch(row -> toAttempt(ResultRow.of(row)));
    }

    private List<Attempt> all(Condition condition) {
        return where(condition, Integer.MAX_VALUE, 0);
    }

    private Optional<Attempt> first(Condition condition) {
        return where(condition, 1, 0).stream().findFirst();
    }

    private Attempt toAttempt(ResultRow row) {
        String trash = row.get(ATTEMPT.TRASH_PATH);
        return new Attempt(
                row.get(ATTEMPT.ID),
                Attempt.SCHEMA_VERSION,
                row.get(ATTEMPT.NAME),
                row.get(ATTEMPT.INTENT_ID),
                row.get(INTENT.TITLE),
                row.get(ATTEMPT.ORDINAL),
                row.get(ATTEMPT.AGENT_ID),
                row.get(ATTEMPT.AGENT_MODEL),
                row.get(ATTEMPT.AGENT_HARNESS),
                row.get(ATTEMPT.AGENT_HARNESS_VERSION),
                row.get(ATTEMPT.WORKSPACE_KIND),
                tx.absolutePath(row.get(ATTEMPT.WORKSPACE_PATH)),
                row.get(ATTEMPT.WORKSPACE_PRESENT),
                row.get(ATTEMPT.BRANCH),
                row.get(ATTEMPT.BASE_OID),
                row.get(ATTEMPT.TARGET),
                row.get(ATTEMPT.HEAD_OID),
                row.get(ATTEMPT.STARTED_AT),
                row.get(ATTEMPT.ENDED_AT),
                row.get(ATTEMPT.HEARTBEAT_AT),
                Transaction.constant(ReportedStatus.class, row.get(ATTEMPT.REPORTED_STATUS)),
                Transaction.constant(VerifiedStatus.class, row.get(ATTEMPT.VERIFIED_STATUS)),
                row.get(ATTEMPT.RAW_TRACE_REF),
                row.get(ATTEMPT.LOGS_REF),
                row.get(ATTEMPT.PROMOTION_REF),
                row.get(ATTEMPT.PROMOTION_OID),
                row.get(ATTEMPT.EXIT_CODE),
                row.get(ATTEMPT.BACKUP_REF),
                trash == null ? null : tx.absolutePath(trash),
                row.get(ATTEMPT.PORT),
                row.get(ATTEMPT.TOKENS),
                row.get(ATTEMPT.COST_USD));
    }
}
