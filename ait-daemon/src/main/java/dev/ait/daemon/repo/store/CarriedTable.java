package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.CARRIED;

import java.util.List;

/** The user's uncommitted changes that were copied into attempts. */
public final class CarriedTable {
    private final Transaction tx;

    /** {@code tree} is {@code baseTree}, the tree of the commit {@code base}, with the changes. */
    public record Row(String base, String baseTree, String tree) {}

    CarriedTable(Transaction tx) {
        this.tx = tx;
    }

    /** Replaces the row for the same base. */
    public void put(String attemptId, Row row) {
        tx.sql
                .deleteFrom(CARRIED)
                .where(CARRIED.ATTEMPT_ID.eq(attemptId), CARRIED.BASE_OID.eq(row.base()))
                .execute();
        tx.sql
                .insertInto(CARRIED, CARRIED.ATTEMPT_ID, CARRIED.BASE_OID, CARRIED.BASE_TREE, CARRIED.TREE)
                .values(attemptId, row.base(), row.baseTree(), row.tree())
                .execute();
    }

    /** Newest first. */
    public List<Row> of(String attemptId) {
        return tx.sql
                .select(CARRIED.BASE_OID, CARRIED.BASE_TREE, CARRIED.TREE)
                .from(CARRIED)
                .where(CARRIED.ATTEMPT_ID.eq(attemptId))
                .orderBy(CARRIED.SEQ.desc())
                .fetch(row -> new Row(row.value1(), row.value2(), row.value3()));
    }

    public void deleteAll(String attemptId) {
        tx.sql.deleteFrom(CARRIED).where(CARRIED.ATTEMPT_ID.eq(attemptId)).execute();
    }
}
