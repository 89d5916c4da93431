package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.OPERATION;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import java.util.List;

/**
 * The journal. git and SQLite cannot commit together, so an operation is recorded before git is changed, and deleted
 * when it has ended. An operation that is still open when the daemon starts was interrupted.
 */
public final class OperationTable {
    private static final String STARTED = "started";

    private static final PreparedSql OPEN = new PreparedSql(
            sql -> sql.selectFrom(OPERATION).where(OPERATION.STATE.eq(STARTED)).orderBy(OPERATION.SEQ));

    private final Transaction tx;

    public enum Kind implements Named {
        CREATE,
        RESTOCK,
        REBASE,
        REWORK,
        RENAME,
        PROMOTE,
        REMOVE
    }

    /** One operation. {@code detail} is JSON whose format belongs to the code that runs this kind of operation. */
    public record Operation(String id, Kind kind, String attemptId, String detail) {
        public <T> T detail(Class<T> type) {
            return Json.read(detail, type);
        }
    }

    OperationTable(Transaction tx) {
        this.tx = tx;
    }

    public Operation start(Kind kind, String attemptId, Object detail) {
        Operation operation = new Operation(Ids.next(), kind, attemptId, Json.compact(detail));
        syncIfItReplacesWork(operation);
        tx.sql
                .insertInto(OPERATION)
                .set(OPERATION.ID, operation.id())
                .set(OPERATION.KIND, kind.text())
                .set(OPERATION.ATTEMPT_ID, attemptId)
                .set(OPERATION.STATE, STARTED)
                .set(OPERATION.DETAIL_JSON, operation.detail())
                .set(OPERATION.STARTED_AT, tx.timestamp())
                .execute();
        return operation;
    }

    /** Replaces the detail of an operation that has got further. */
    public Operation update(Operation operation, Object detail) {
        syncIfItReplacesWork(operation);
        Operation updated =
                new Operation(operation.id(), operation.kind(), operation.attemptId(), Json.compact(detail));
        tx.sql
                .update(OPERATION)
                .set(OPERATION.DETAIL_JSON, updated.detail())
                .where(OPERATION.ID.eq(operation.id()))
                .execute();
        return updated;
    }

    public void done(Operation operation) {
        end(operation);
    }

    public void rolledBack(Operation operation) {
        end(operation);
    }

    /** Oldest first. */
    public List<Operation> open() {
        return tx.connection.fetch(
                OPEN,
                row -> new Operation(
                        row.get(OPERATION.ID),
                        Transaction.constant(Kind.class, row.get(OPERATION.KIND)),
                        row.get(OPERATION.ATTEMPT_ID),
                        row.get(OPERATION.DETAIL_JSON)));
    }

    private void syncIfItReplacesWork(Operation operation) {
        if (operation.kind() != Kind.CREATE && operation.kind() != Kind.RESTOCK) {
            tx.requireSync();
        }
    }

    /** Also deletes the ended operations that 0.1.0 kept. */
    private void end(Operation operation) {
        // Otherwise a power cut could have a finished operation rolled back, or a worktree in use deleted.
        tx.requireSync();
        tx.sql
                .deleteFrom(OPERATION)
                .where(OPERATION.ID.eq(operation.id()).or(OPERATION.STATE.ne(STARTED)))
                .execute();
    }
}
