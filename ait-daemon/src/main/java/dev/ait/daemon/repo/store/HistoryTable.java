package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.HISTORY;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import dev.ait.schema.Json;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** What {@code ait history} lists and {@code ait undo} reverses. An entry is open while its work is under way. */
public final class HistoryTable {
    private static final PreparedSql UNFINISHED = new PreparedSql(
            sql -> sql.selectFrom(HISTORY).where(HISTORY.IS_OPEN.isTrue()).orderBy(HISTORY.SEQ.desc()));

    private final Transaction tx;

    /** {@code effects} is JSON that the history package wrote, or null once it has expired. */
    public record Row(HistoryEntry entry, @Nullable String effects) {}

    HistoryTable(Transaction tx) {
        this.tx = tx;
    }

    public Row open(String kind, String summary, List<String> attemptIds, @Nullable Long undoes, Object effects) {
        String id = Ids.next();
        tx.requireSync();
        tx.sql
                .insertInto(HISTORY)
                .set(HISTORY.ID, id)
                .set(HISTORY.KIND, kind)
                .set(HISTORY.SUMMARY, summary)
                .set(HISTORY.AT, tx.timestamp())
                .set(HISTORY.ATTEMPTS_JSON, Json.compact(attemptIds))
                .set(HISTORY.UNDOES, undoes)
                .set(HISTORY.EFFECTS_JSON, Json.compact(effects))
                .set(HISTORY.IS_OPEN, true)
                .execute();
        return get(id);
    }

    public Row get(String id) {
        return where(HISTORY.ID.eq(id), 1, 0).get(0);
    }

    public void setEffects(String id, @Nullable Object effects) {
        tx.sql
                .update(HISTORY)
                .set(HISTORY.EFFECTS_JSON, effects == null ? null : Json.compact(effects))
                .where(HISTORY.ID.eq(id))
                .execute();
    }

    public void setAttempts(String id, List<String> attemptIds) {
        tx.sql
                .update(HISTORY)
                .set(HISTORY.ATTEMPTS_JSON, Json.compact(attemptIds))
                .where(HISTORY.ID.eq(id))
                .execute();
    }

    public void close(String id) {
        tx.requireSync();
        tx.sql
                .update(HISTORY)
                .set(HISTORY.IS_OPEN, false)
                .where(HISTORY.ID.eq(id))
                .execute();
    }

    /** Deletes the entry of an operation that changed nothing. */
    public void drop(String id) {
        tx.sql.deleteFrom(HISTORY).where(HISTORY.ID.eq(id)).execute();
    }

    /** Records which undo reversed an entry. Null means that the entry is in effect again. */
    public void setUndoneBy(long number, @Nullable Long undo) {
        tx.sql
                .update(HISTORY)
                .set(HISTORY.UNDONE_BY, undo)
                .where(HISTORY.SEQ.eq(number))
                .execute();
    }

    public Optional<Row> numbered(long number) {
        return where(HISTORY.SEQ.eq(number).and(HISTORY.IS_OPEN.isFalse()), 1, 0).stream()
                .findFirst();
    }

    public List<Row> withIdContaining(String part) {
        return where(HISTORY.ID.contains(part).and(HISTORY.IS_OPEN.isFalse()), 2, 0);
    }

    /** Newest first. */
    public List<Row> closed(PageRequest page) {
        return where(HISTORY.IS_OPEN.isFalse(), page.limit(), page.offset());
    }

    /** An attempt's entries of a kind that have been neither undone nor expired, newest first. */
    public List<Row> inEffect(String kind, String attemptId) {
        return where(isInEffect(kind).and(HISTORY.ATTEMPTS_JSON.contains(attemptId)), Integer.MAX_VALUE, 0);
    }

    /** As {@link #inEffect}, for all attempts, from a time on. */
    public List<Row> inEffectSince(String kind, Instant time) {
        return where(isInEffect(kind).and(HISTORY.AT.ge(Times.text(time))), Integer.MAX_VALUE, 0);
    }

    /** As {@link #inEffect}, for a kind whose entries have one attempt: the newest of each that is open and not running. */
    public List<Row> lastOfAttemptsAtRest(String kind) {
        List<String> ids = tx.sql
                .select(ATTEMPT.ID)
                .from(ATTEMPT)
                .where(
                        ATTEMPT.WORKSPACE_PRESENT.isTrue(),
                        ATTEMPT.VERIFIED_STATUS.notIn(VerifiedStatus.PROMOTED.text(), VerifiedStatus.DISCARDED.text()),
                        ATTEMPT.REPORTED_STATUS.ne(ReportedStatus.RUNNING.text()))
                .fetch(ATTEMPT.ID);
        if (ids.isEmpty()) {
            return List.of();
        }
        // Ids sort by time, so the index on them leaves out the history from before these attempts.
        return where(
                HISTORY.SEQ.in(DSL.select(DSL.max(HISTORY.SEQ))
                        .from(HISTORY)
                        .where(
                                HISTORY.ID.gt(Collections.min(ids)),
                                isInEffect(kind),
                                HISTORY.ATTEMPTS_JSON.in(ids.stream()
                                        .map(id -> Json.compact(List.of(id)))
                                        .toList()))
                        .groupBy(HISTORY.ATTEMPTS_JSON)),
                Integer.MAX_VALUE,
                0);
    }

    /** The last entry that was closed. */
    public Optional<Row> newest() {
        return closed(new PageRequest(1, 0)).stream().findFirst();
    }

    public List<Row> unfinished() {
        return tx.connection.fetch(UNFINISHED, HistoryTable::toRow);
    }

    /** The entries from before a time that can still be undone. */
    public List<Row> before(Instant time) {
        return where(
                HISTORY.IS_OPEN.isFalse().and(HISTORY.EFFECTS_JSON.isNotNull()).and(HISTORY.AT.lt(Times.text(time))),
                Integer.MAX_VALUE,
                0);
    }

    /** It is worded so that SQLite does not use the index on openness, in which nearly all rows are alike. */
    private static Condition isInEffect(String kind) {
        return HISTORY.KIND
                .eq(kind)
                .and(HISTORY.IS_OPEN.ne(true))
                .and(HISTORY.UNDONE_BY.isNull())
                .and(HISTORY.EFFECTS_JSON.isNotNull());
    }

    private List<Row> where(Condition condition, int limit, int offset) {
        return tx.sql
                .selectFrom(HISTORY)
                .where(condition)
                .orderBy(HISTORY.SEQ.desc())
                .limit(limit)
                .offset(offset)
                .fetch(row -> toRow(ResultRow.of(row)));
    }

    private static Row toRow(ResultRow row) {
        return new Row(
                new HistoryEntry(
                        row.get(HISTORY.SEQ),
                        row.get(HISTORY.ID),
                        row.get(HISTORY.KIND),
                        row.get(HISTORY.SUMMARY),
                        row.get(HISTORY.AT),
                        List.of(Json.read(row.get(HISTORY.ATTEMPTS_JSON), String[].class)),
                        row.get(HISTORY.UNDOES),
                        row.get(HISTORY.UNDONE_BY)),
                row.get(HISTORY.EFFECTS_JSON));
    }
}
