package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_COMMIT;

import dev.ait.schema.Json;
import dev.ait.schema.result.AttemptCommit;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The commits of attempts, those that have since been rewritten included. */
public final class CommitTable {
    private final Transaction tx;

    CommitTable(Transaction tx) {
        this.tx = tx;
    }

    /**
     * Sets the attempt's current commits, oldest first. {@link #owners} still finds the earlier ones. A commit that is
     * already stored keeps its subject, which was redacted with the secrets of the caller who stored it.
     */
    public void replace(String attemptId, List<AttemptCommit> commits) {
        tx.sql
                .update(ATTEMPT_COMMIT)
                .setNull(ATTEMPT_COMMIT.POSITION)
                .where(ATTEMPT_COMMIT.ATTEMPT_ID.eq(attemptId))
                .execute();
        int position = 0;
        for (AttemptCommit commit : commits) {
            position++;
            tx.sql
                    .insertInto(ATTEMPT_COMMIT)
                    .values(
                            attemptId,
                            commit.commitOid(),
                            position,
                            commit.baseCommitOid(),
                            commit.subject(),
                            commit.insertions(),
                            commit.deletions(),
                            Json.compact(commit.touchedFiles()))
                    .onConflict(ATTEMPT_COMMIT.ATTEMPT_ID, ATTEMPT_COMMIT.OID)
                    .doUpdate()
                    .set(ATTEMPT_COMMIT.POSITION, position)
                    .execute();
        }
    }

    public List<AttemptCommit> of(String attemptId) {
        return tx.sql
                .selectFrom(ATTEMPT_COMMIT)
                .where(ATTEMPT_COMMIT.ATTEMPT_ID.eq(attemptId), ATTEMPT_COMMIT.POSITION.isNotNull())
                .orderBy(ATTEMPT_COMMIT.POSITION)
                .fetch(row -> new AttemptCommit(
                        attemptId,
                        row.get(ATTEMPT_COMMIT.OID),
                        row.get(ATTEMPT_COMMIT.PARENT_OID),
                        row.get(ATTEMPT_COMMIT.SUBJECT),
                        row.get(ATTEMPT_COMMIT.INSERTIONS),
                        row.get(ATTEMPT_COMMIT.DELETIONS),
                        List.of(Json.read(row.get(ATTEMPT_COMMIT.FILES_JSON), String[].class))));
    }

    /** Maps each commit that was made in an attempt to that attempt's id. */
    public Map<String, String> owners(Collection<String> oids) {
        Map<String, String> owners = new HashMap<>();
        tx.sql
                .select(ATTEMPT_COMMIT.OID, ATTEMPT_COMMIT.ATTEMPT_ID)
                .from(ATTEMPT_COMMIT)
                .where(ATTEMPT_COMMIT.OID.in(oids))
                .orderBy(ATTEMPT_COMMIT.ATTEMPT_ID)
                .forEach(row -> owners.putIfAbsent(row.value1(), row.value2()));
        return owners;
    }
}
