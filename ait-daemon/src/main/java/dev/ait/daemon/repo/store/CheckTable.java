package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_CHECK;

import dev.ait.schema.Json;
import dev.ait.schema.result.Check;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** The results of checks that ran on attempts' trees. */
public final class CheckTable {
    /** The source of a check that ran with the target's version of the files that judge the attempt. */
    public static final String TARGET = "target";

    private final Transaction tx;

    CheckTable(Transaction tx) {
        this.tx = tx;
    }

    /**
     * Stores a result. If the check ran on the attempt combined with its target, {@code ownTree} is the attempt's tree
     * alone.
     */
    public void insert(Check check, @Nullable String ownTree) {
        insert(check, ownTree, null);
    }

    /** Stores a result whose source is {@link #TARGET}. {@code restored} are the files that were the target's. */
    public void insertForTarget(Check check, List<String> restored) {
        insert(check, null, Json.compact(restored));
    }

    /** Drops the marks that these commands left, which no longer hold. Their results stay. */
    public void clearOwnVersions(String attemptId, List<String> commands) {
        tx.sql
                .update(ATTEMPT_CHECK)
                .setNull(ATTEMPT_CHECK.RESTORED_JSON)
                .where(ATTEMPT_CHECK.ATTEMPT_ID.eq(attemptId), ATTEMPT_CHECK.COMMAND.in(commands))
                .execute();
        tx.changed("attempt", attemptId);
    }

    /** The files with whose own version alone the attempt passes, going by the last run of each check. */
    public List<String> ownVersions(String attemptId) {
        return tx
                .sql
                .select(ATTEMPT_CHECK.RESTORED_JSON)
                .from(ATTEMPT_CHECK)
                .where(
                        ATTEMPT_CHECK.ATTEMPT_ID.eq(attemptId),
                        ATTEMPT_CHECK.RESTORED_JSON.isNotNull(),
                        ATTEMPT_CHECK.EXIT_CODE.ne(0))
                .fetch(ATTEMPT_CHECK.RESTORED_JSON)
                .stream()
                .flatMap(json -> Stream.of(Json.read(json, String[].class)))
                .distinct()
                .sorted()
                .toList();
    }

    private void insert(Check check, @Nullable String ownTree, @Nullable String restored) {
        tx.sql
                .insertInto(ATTEMPT_CHECK)
                .set(ATTEMPT_CHECK.ATTEMPT_ID, check.attemptId())
                .set(ATTEMPT_CHECK.TREE_OID, check.treeOid())
                .set(ATTEMPT_CHECK.OWN_TREE, ownTree)
                .set(ATTEMPT_CHECK.RESTORED_JSON, restored)
                .set(ATTEMPT_CHECK.SOURCE, check.source())
                .set(ATTEMPT_CHECK.COMMAND, check.command())
                .set(ATTEMPT_CHECK.EXIT_CODE, check.exitCode())
                .set(ATTEMPT_CHECK.DURATION_MS, check.durationMs())
                .set(ATTEMPT_CHECK.AT, check.at())
                .set(ATTEMPT_CHECK.OUTPUT, check.output())
                .execute();
        tx.changed("attempt", check.attemptId());
    }

    /** Those that ran on the attempt's own files, oldest first. */
    public List<Check> of(String attemptId) {
        return where(ATTEMPT_CHECK.ATTEMPT_ID.eq(attemptId).and(ATTEMPT_CHECK.SOURCE.ne(TARGET)));
    }

    /** As {@link #of}, and also those that ran with the target's version of some files. */
    public List<Check> all(String attemptId) {
        return where(ATTEMPT_CHECK.ATTEMPT_ID.eq(attemptId));
    }

    /** Each command's latest result for the tree. A failure on the tree combined with its target counts too. */
    public List<Check> forTree(String attemptId, String treeOid) {
        Map<String, Check> latest = new LinkedHashMap<>();
        Condition stoppedIt = ATTEMPT_CHECK.OWN_TREE.eq(treeOid).and(ATTEMPT_CHECK.EXIT_CODE.ne(0));
        where(ATTEMPT_CHECK
                        .ATTEMPT_ID
                        .eq(attemptId)
                        .and(ATTEMPT_CHECK.SOURCE.ne(TARGET))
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
