package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.NOTE_DUE;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.result.Attempt;
import java.util.List;

/**
 * The queue of records whose memory notes are out of date. Triggers add to it in the transaction that changes the
 * record.
 */
public final class MemoryBacklogTable {
    private static final PreparedSql OTHER = new PreparedSql(sql -> sql.select(NOTE_DUE.ID)
            .from(NOTE_DUE)
            .where(NOTE_DUE.ID.ne(argument(1, NOTE_DUE.ID)), NOTE_DUE.ID.ne(argument(2, NOTE_DUE.ID)))
            .limit(1));

    private final Transaction tx;

    public record Due(long number, MemoryNoteTable.Kind kind, String id) {}

    MemoryBacklogTable(Transaction tx) {
        this.tx = tx;
    }

    /** Oldest first. */
    public List<Due> next(int limit) {
        return tx.sql
                .selectFrom(NOTE_DUE)
                .orderBy(NOTE_DUE.SEQ)
                .limit(limit)
                .fetch(row -> new Due(
                        row.get(NOTE_DUE.SEQ),
                        Transaction.constant(MemoryNoteTable.Kind.class, row.get(NOTE_DUE.KIND)),
                        row.get(NOTE_DUE.ID)));
    }

    /** Whether anything is due besides this attempt and its intent. */
    public boolean hasOtherThan(Attempt attempt) {
        return !tx.connection
                .fetch(OTHER, row -> true, attempt.id(), attempt.intentId())
                .isEmpty();
    }

    public void doneThrough(long number) {
        tx.sql.deleteFrom(NOTE_DUE).where(NOTE_DUE.SEQ.le(number)).execute();
    }

    public void addEveryAttempt() {
        tx.sql.execute("INSERT INTO note_due (kind, id) SELECT 'attempt', id FROM attempt");
    }
}
