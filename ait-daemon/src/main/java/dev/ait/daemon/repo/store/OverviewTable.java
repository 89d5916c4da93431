package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_FILE;
import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.generated.Tables.OVERLAP_NOTICE;
import static dev.ait.daemon.repo.store.generated.Tables.RUN;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Queries for the overview of open attempts: markers, the latest activity, and which attempts change the same files.
 */
public final class OverviewTable {
    /** The cross join makes SQLite start from the few open attempts, not from all attempts that ever had the path. */
    private static final PreparedSql OTHERS_CHANGING = new PreparedSql(sql -> sql.selectDistinct(ATTEMPT.NAME)
            .from(ATTEMPT)
            .crossJoin(ATTEMPT_FILE)
            .whereNotExists(DSL.selectOne()
                    .from(OVERLAP_NOTICE)
                    .where(
                            OVERLAP_NOTICE.ATTEMPT_ID.eq(argument(1, ATTEMPT.ID)),
                            OVERLAP_NOTICE.PATH.eq(argument(2, ATTEMPT_FILE.PATH))))
            .and(ATTEMPT.WORKSPACE_PRESENT.isTrue())
            .and(ATTEMPT.ID.ne(argument(1, ATTEMPT.ID)))
            .and(ATTEMPT.VERIFIED_STATUS.notIn(VerifiedStatus.PROMOTED.text(), VerifiedStatus.DISCARDED.text()))
            .and(ATTEMPT_FILE.ATTEMPT_ID.eq(ATTEMPT.ID))
            .and(ATTEMPT_FILE.PATH.eq(argument(2, ATTEMPT_FILE.PATH)))
            .and(ATTEMPT_FILE.KIND.in(FileKind.CHANGED.text(), FileKind.TOUCHED.text()))
            .and(ATTEMPT_FILE
                    .KIND
                    .eq(FileKind.CHANGED.text())
                    .or(ATTEMPT.REPORTED_STATUS.eq(ReportedStatus.RUNNING.text())))
            .orderBy(ATTEMPT.NAME));

    private final Transaction tx;

    public record Latest(Observation.Kind kind, @Nullable String text) {}

    OverviewTable(Transaction tx) {
        this.tx = tx;
    }

    public Optional<String> marker(String attemptId) {
        return tx.sql
                .select(ATTEMPT.MARKER)
                .from(ATTEMPT)
                .where(ATTEMPT.ID.eq(attemptId))
                .fetchOptional(ATTEMPT.MARKER);
    }

    public void setMarker(String attemptId, @Nullable String marker) {
        tx.sql
                .update(ATTEMPT)
                .set(ATTEMPT.MARKER, marker)
                .where(ATTEMPT.ID.eq(attemptId))
                .execute();
        tx.changed("attempt", attemptId);
    }

    /** The last event of these kinds. */
    public Optional<Latest> latest(String attemptId, Set<Observation.Kind> kinds) {
        return tx.sql
                .select(EVENT.KIND, EVENT.TEXT)
                .from(EVENT)
                .where(
                        EVENT.ATTEMPT_ID.eq(attemptId),
                        EVENT.KIND.in(kinds.stream().map(Observation.Kind::text).toList()))
                .orderBy(EVENT.AT_MS.desc(), EVENT.SEQ.desc())
                .limit(1)
                .fetchOptional(
                        row -> new Latest(Transaction.constant(Observation.Kind.class, row.value1()), row.value2()));
    }

    /** The id of the attempt's run that has not ended. */
    public Optional<String> unfinishedRun(String attemptId) {
        return tx.sql
                .select(RUN.ID)
                .from(RUN)
                .where(RUN.ATTEMPT_ID.eq(attemptId), RUN.ENDED_MS.isNull())
                .limit(1)
                .fetchOptional(RUN.ID);
    }

    /**
     * The names of the other open attempts that changed the path, or none if this attempt has been told already. For a
     * running attempt, the files that its tool calls reported count too.
     */
    public List<String> othersChanging(String attemptId, String path) {
        return tx.connection.fetch(OTHERS_CHANGING, row -> row.get(ATTEMPT.NAME), attemptId, path);
    }

    /**
     * Records that the attempt's agent has been told of the overlap on this path. Returns false if it had been already.
     */
    public boolean markTold(String attemptId, String path) {
        return tx.sql
                        .insertInto(OVERLAP_NOTICE)
                        .values(attemptId, path)
                        .onConflictDoNothing()
                        .execute()
                > 0;
    }
}
