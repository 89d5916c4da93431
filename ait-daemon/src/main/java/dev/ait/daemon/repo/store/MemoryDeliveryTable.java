package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.NOTE_DELIVERY;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.result.MemoryGiven;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which memory notes each attempt's agent has been given. */
public final class MemoryDeliveryTable {
    private static final PreparedSql KNOWN = new PreparedSql(sql -> sql.select(NOTE_DELIVERY.NOTE_ID)
            .from(NOTE_DELIVERY)
            .where(NOTE_DELIVERY.ATTEMPT_ID.eq(argument(1, NOTE_DELIVERY.ATTEMPT_ID)))
            .and(argument(2, NOTE_DELIVERY.SESSION_ID)
                    .isNull()
                    .or(NOTE_DELIVERY.SESSION_ID.isNull())
                    .or(NOTE_DELIVERY.SESSION_ID.eq(argument(2, NOTE_DELIVERY.SESSION_ID)))));

    private final Transaction tx;

    MemoryDeliveryTable(Transaction tx) {
        this.tx = tx;
    }

    /** Records a delivery. A null {@code sessionId} means that every session of the attempt has had the note. */
    public void add(String attemptId, @Nullable String sessionId, MemoryGiven given) {
        tx.sql
                .insertInto(NOTE_DELIVERY)
                .set(NOTE_DELIVERY.ATTEMPT_ID, attemptId)
                .set(NOTE_DELIVERY.SESSION_ID, sessionId)
                .set(NOTE_DELIVERY.NOTE_ID, given.id())
                .set(NOTE_DELIVERY.TITLE, given.title())
                .set(NOTE_DELIVERY.SOURCE, given.source())
                .set(NOTE_DELIVERY.VIA, given.via())
                .set(NOTE_DELIVERY.AT, given.at())
                .execute();
    }

    /** The ids of the notes that a session has had, or with a null session, that any session has had. */
    public Set<String> known(String attemptId, @Nullable String sessionId) {
        return new HashSet<>(tx.connection.fetch(KNOWN, row -> row.get(NOTE_DELIVERY.NOTE_ID), attemptId, sessionId));
    }

    /** Oldest first. */
    public List<MemoryGiven> of(String attemptId) {
        return tx.sql
                .selectFrom(NOTE_DELIVERY)
                .where(NOTE_DELIVERY.ATTEMPT_ID.eq(attemptId))
                .orderBy(NOTE_DELIVERY.SEQ)
                .fetch(row -> new MemoryGiven(
                        row.get(NOTE_DELIVERY.NOTE_ID),
                        row.get(NOTE_DELIVERY.TITLE),
                        row.get(NOTE_DELIVERY.SOURCE),
                        row.get(NOTE_DELIVERY.VIA),
                        row.get(NOTE_DELIVERY.AT)));
    }

    void forget(String noteId) {
        tx.sql
                .update(NOTE_DELIVERY)
                .set(NOTE_DELIVERY.TITLE, "(removed)")
                .where(NOTE_DELIVERY.NOTE_ID.eq(noteId))
                .execute();
    }
}
