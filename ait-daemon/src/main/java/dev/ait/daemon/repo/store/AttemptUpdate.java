package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;

import dev.ait.daemon.base.Times;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.IntentStatus;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Collects changes to one attempt, which {@link #save} then writes. Saving also updates the intent's status. */
public final class AttemptUpdate {
    private final Transaction tx;
    private final String id;
    private final Map<Field<?>, @Nullable Object> values = new LinkedHashMap<>();
    private @Nullable IntentStatus intentStatus;

    AttemptUpdate(Transaction tx, String id) {
        this.tx = tx;
        this.id = id;
    }

    public AttemptUpdate agent(EventPayload.Agent agent) {
        set(ATTEMPT.AGENT_ID, agent.agentId());
        set(ATTEMPT.AGENT_HARNESS, agent.harness());
        set(ATTEMPT.AGENT_HARNESS_VERSION, agent.harnessVersion());
        return model(agent.model());
    }

    public AttemptUpdate model(@Nullable String model) {
        return setIfKnown(ATTEMPT.AGENT_MODEL, model);
    }

    public AttemptUpdate forgetModel() {
        return set(ATTEMPT.AGENT_MODEL, null);
    }

    /** Reopens the attempt. All its work is back in the worktree, so the backup ref is cleared. */
    public AttemptUpdate reopened() {
        return set(ATTEMPT.BACKUP_REF, null).verified(VerifiedStatus.PENDING);
    }

    /** Marks the attempt as running, and clears the outcome of any earlier run. */
    public AttemptUpdate running() {
        intentStatus = IntentStatus.RUNNING;
        set(ATTEMPT.REPORTED_STATUS, ReportedStatus.RUNNING.text());
        set(ATTEMPT.VERIFIED_STATUS, VerifiedStatus.PENDING.text());
        set(ATTEMPT.ENDED_AT, null);
        set(ATTEMPT.EXIT_CODE, null);
        set(ATTEMPT.QUESTION, false);
        return interrupted(false).problem(null);
    }

    public AttemptUpdate heartbeat(Instant at) {
        return set(ATTEMPT.HEARTBEAT_AT, laterHeartbeat(DSL.val(Times.text(at))));
    }

    /** The heartbeat never moves back. */
    static Field<String> laterHeartbeat(Field<String> at) {
        return DSL.greatest(DSL.coalesce(ATTEMPT.HEARTBEAT_AT, ""), at);
    }

    public AttemptUpdate ended(ReportedStatus status, @Nullable Integer exitCode, Instant at) {
        set(ATTEMPT.REPORTED_STATUS, status.text());
        set(ATTEMPT.ENDED_AT, Times.text(at));
        return set(ATTEMPT.EXIT_CODE, exitCode);
    }

    public AttemptUpdate interrupted(boolean interrupted) {
        return set(ATTEMPT.INTERRUPTED, interrupted);
    }

    public AttemptUpdate problem(@Nullable String problem) {
        return set(ATTEMPT.PROBLEM, problem);
    }

    public AttemptUpdate traces(@Nullable String rawTraceRef, @Nullable String logsRef) {
        return setIfKnown(ATTEMPT.RAW_TRACE_REF, rawTraceRef).setIfKnown(ATTEMPT.LOGS_REF, logsRef);
    }

    public AttemptUpdate checks(EventPayload.Verification checks) {
        return setIfKnown(ATTEMPT.TESTS_RUN, checks.testsRun())
                .setIfKnown(ATTEMPT.TESTS_PASSED, checks.testsPassed())
                .setIfKnown(ATTEMPT.TESTS_FAILED, checks.testsFailed())
                .setIfKnown(ATTEMPT.LINT_PASSED, checks.lintPassed())
                .setIfKnown(ATTEMPT.BUILD_PASSED, checks.buildPassed());
    }

    public AttemptUpdate base(String oid, @Nullable String target) {
        return set(ATTEMPT.BASE_OID, oid).set(ATTEMPT.TARGET, target);
    }

    public AttemptUpdate head(String oid) {
        return set(ATTEMPT.HEAD_OID, oid);
    }

    public AttemptUpdate verified(VerifiedStatus status) {
        if (status == VerifiedStatus.SUCCEEDED || status == VerifiedStatus.PROMOTED) {
            intentStatus = IntentStatus.FINISHED;
        }
        if (status.isDecided()) {
            Condition unfinished =
                    ATTEMPT.REPORTED_STATUS.in(ReportedStatus.CREATED.text(), ReportedStatus.RUNNING.text());
            set(
                    ATTEMPT.REPORTED_STATUS,
                    DSL.when(unfinished, ReportedStatus.FINISHED.text()).otherwise(ATTEMPT.REPORTED_STATUS));
            set(ATTEMPT.ENDED_AT, DSL.coalesce(ATTEMPT.ENDED_AT, tx.timestamp()));
        }
        return set(ATTEMPT.VERIFIED_STATUS, status.text()).set(ATTEMPT.VERIFIED_AT, tx.timestamp());
    }

    public AttemptUpdate promoted(String ref, String oid) {
        return set(ATTEMPT.PROMOTION_REF, ref).set(ATTEMPT.PROMOTION_OID, oid).verified(VerifiedStatus.PROMOTED);
    }

    public AttemptUpdate removed(@Nullable String backupRef, @Nullable Path trash) {
        set(ATTEMPT.TRASH_PATH, trash == null ? null : tx.storedPath(trash));
        return set(ATTEMPT.WORKSPACE_PRESENT, false).setIfKnown(ATTEMPT.BACKUP_REF, backupRef);
    }

    /** Marks the attempt as one whose agent only answered. The next run clears that. */
    public AttemptUpdate question() {
        // The time is set so that the trigger which updates memory fires.
        return set(ATTEMPT.QUESTION, true).set(ATTEMPT.VERIFIED_AT, tx.timestamp());
    }

    public AttemptUpdate port(@Nullable Integer port) {
        return set(ATTEMPT.PORT, port);
    }

    public AttemptUpdate renamed(String name, String branch, Path workspace) {
        return set(ATTEMPT.NAME, name).set(ATTEMPT.BRANCH, branch).movedTo(workspace);
    }

    public AttemptUpdate movedTo(Path workspace) {
        return set(ATTEMPT.WORKSPACE_PATH, tx.storedPath(workspace));
    }

    /** Restores an earlier status, for an undo. */
    public AttemptUpdate restoreStatus(
            ReportedStatus reported,
            VerifiedStatus verified,
            @Nullable String promotionRef,
            @Nullable String promotionOid) {
        if (reported == ReportedStatus.CREATED || reported == ReportedStatus.RUNNING) {
            set(ATTEMPT.ENDED_AT, null);
        }
        return set(ATTEMPT.PROMOTION_REF, promotionRef)
                .set(ATTEMPT.PROMOTION_OID, promotionOid)
                .verified(verified)
                .set(ATTEMPT.REPORTED_STATUS, reported.text());
    }

    /** Marks the attempt as working in the user's checkout, which ait must not commit in or remove. */
    public AttemptUpdate inPlace() {
        return set(ATTEMPT.WORKSPACE_KIND, Attempt.IN_PLACE).set(ATTEMPT.WORKSPACE_PRESENT, false);
    }

    public AttemptUpdate restored() {
        return set(ATTEMPT.WORKSPACE_PRESENT, true);
    }

    public void save() {
        if (values.isEmpty()) {
            return;
        }
        tx.sql.update(ATTEMPT).set(values).where(ATTEMPT.ID.eq(id)).execute();
        tx.changed("attempt", id);
        if (intentStatus != null) {
            tx.intents().advance(tx.attempts().get(id).intentId(), intentStatus);
        }
    }

    private AttemptUpdate setIfKnown(Field<?> column, @Nullable Object value) {
        return value == null ? this : set(column, value);
    }

    private AttemptUpdate set(Field<?> column, @Nullable Object value) {
        values.put(column, value);
        return this;
    }
}
