package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.HISTORY;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.Json;
import dev.ait.schema.result.HistoryEntry;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** What {@code ait history} lists and {@code ait undo} reverses. An entry is open while its work is under way. */
public final class HistoryTable {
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

    /** The entries of a kind that have been neither undone nor expired, newest first. Null is any attempt. */
    public List<Row> inEffect(String kind, @Nullable String attemptId) {
        return where(
                HISTORY.KIND
                        .eq(kind)
                        .and(HISTORY.IS_OPEN.isFalse())
                        .and(HISTORY.UNDONE_BY.isNull())
                        .and(HISTORY.EFFECTS_JSON.isNotNull())
                        .and(HISTORY.ATTEMPTS_JSON.contains(requireNonNullElse(attemptId, ""))),
                Integer.MAX_VALUE,
                0);
    }

    /** The last entry that was closed. */
    public Optional<Row> newest() {
        return closed(new PageRequest(1, 0)).stream().findFirst();
    }

    public List<Row> unfinished() {
        return where(HISTORY.IS_OPEN.isTrue(), Integer.MAX_VALUE, 0);
    }

    /** The entries from before a time that can still be undone. */
    public List<Row> before(Instant time) {
        return where(
                HISTORY.IS_OPEN.isFalse().and(HISTORY.EFFECTS_JSON.isNotNull()).and(HISTORY.AT.lt(Times.text(time))),
                Integer.MAX_VALUE,
                0);
    }

    private List<Row> where(Condition condition, int limit, int offset) {
        return tx.sql
                .selectFrom(HISTORY)
                .where(condition)
                .orderBy(HISTORY.SEQ.desc())
                .limit(limit)
                .offset(offset)
                .fetch(row -> new Row(
                        new HistoryEntry(
                                row.get(HISTORY.SEQ),
                                row.get(HISTORY.ID),
                                row.get(HISTORY.KIND),
                                row.get(HISTORY.SUMMARY),
                                row.get(HISTORY.AT),
                                List.of(Json.read(row.get(HISTORY.ATTEMPTS_JSON), String[].class)),
                                row.get(HISTORY.UNDOES),
                                row.get(HISTORY.UNDONE_BY)),
                        row.get(HISTORY.EFFECTS_JSON)));
    }
}
