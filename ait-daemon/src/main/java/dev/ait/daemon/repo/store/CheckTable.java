package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_CHECK;

import dev.ait.schema.result.Check;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** The results of checks that ran on attempts' trees. */
public final class CheckTable {
    private final Transaction tx;

    CheckTable(Transaction tx) {
        this.tx = tx;
    }

    /**
     * Stores a result. If the check ran on the attempt combined with its target, {@code ownTree} is the attempt's tree
     * alone.
     */
    public void insert(Check check, @Nullable String ownTree) {
        tx.sql
                .insertInto(ATTEMPT_CHECK)
                .set(ATTEMPT_CHECK.ATTEMPT_ID, check.attemptId())
                .set(ATTEMPT_CHECK.TREE_OID, check.treeOid())
                .set(ATTEMPT_CHECK.OWN_TREE, ownTree)
                .set(ATTEMPT_CHECK.SOURCE, check.source())
                .set(ATTEMPT_CHECK.COMMAND, check.command())
                .set(ATTEMPT_CHECK.EXIT_CODE, check.exitCode())
                .set(ATTEMPT_CHECK.DURATION_MS, check.durationMs())
                .set(ATTEMPT_CHECK.AT, check.at())
                .set(ATTEMPT_CHECK.OUTPUT, check.output())
                .execute();
        tx.changed("attempt", check.attemptId());
    }

    /** Oldest first. */
    public List<Check> of(String attemptId) {
        return where(ATTEMPT_CHECK.ATTEMPT_ID.eq(attemptId));
    }

    /** Each command's latest result for the tree. A failure on the tree combined with its target counts too. */
    public List<Check> forTree(String attemptId, String treeOid) {
        Map<String, Check> latest = new LinkedHashMap<>();
        Condition stoppedIt = ATTEMPT_CHECK.OWN_TREE.eq(treeOid).and(ATTEMPT_CHECK.EXIT_CODE.ne(0));
        where(ATTEMPT_CHECK
                        .ATTEMPT_ID
                        .eq(attemptId)
                        .and(ATTEMPT_CHECK.TREE_OID.eq(treeOid).or(stoppedIt)))
                .forEach(check -> latest.put(check.command(), check));
        return List.copyOf(latest.values());
    }

    private List<Check> where(Condition condition) {
        return tx.sql
                .selectFrom(ATTEMPT_CHECK)
                .where(condition)
                .orderBy(ATTEMPT_CHECK.SEQ)
                .fetch(row -> new Check(
                        row.get(ATTEMPT_CHECK.ATTEMPT_ID),
                        row.get(ATTEMPT_CHECK.TREE_OID),
                        row.get(ATTEMPT_CHECK.SOURCE),
                        row.get(ATTEMPT_CHECK.COMMAND),
                        row.get(ATTEMPT_CHECK.EXIT_CODE),
                        row.get(ATTEMPT_CHECK.DURATION_MS),
                        row.get(ATTEMPT_CHECK.AT),
                        row.get(ATTEMPT_CHECK.OUTPUT)));
    }
}
