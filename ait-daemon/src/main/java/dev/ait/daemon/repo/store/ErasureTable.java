package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_ALIAS;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_COMMIT;
import static dev.ait.daemon.repo.store.generated.Tables.CARRIED;
import static dev.ait.daemon.repo.store.generated.Tables.HISTORY;
import static dev.ait.daemon.repo.store.generated.Tables.NOTE;
import static dev.ait.daemon.repo.store.generated.Tables.NOTE_DELIVERY;
import static dev.ait.daemon.repo.store.generated.Tables.RUN;

import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Set;
import org.jooq.impl.DSL;

/**
 * Erases an attempt's text from every table. Its rows stay, with their times and counts, because blame, the history and
 * other attempts refer to them. A new table that holds such text must be added here.
 */
public final class ErasureTable {
    /** What stands in place of erased text. */
    public static final String MARK = "[forgotten]";

    private static final List<String> INDEXES =
            List.of("title_trigram", "attempt_trigram", "prompt_trigram", "command_trigram", "note_index");

    /** In each statement, the first parameter is the attempt's id and the second the mark. */
    private static final String OWN_TEXT = """
            INSERT INTO prompt_trigram (prompt_trigram, rowid, text) SELECT 'delete', seq, text FROM event WHERE attempt_id = {0} AND kind = 'prompt'
            INSERT INTO command_trigram (command_trigram, rowid, text) SELECT 'delete', seq, text FROM event WHERE attempt_id = {0} AND category = 'command'
            UPDATE event SET text = {1} WHERE attempt_id = {0} AND text IS NOT NULL
            INSERT INTO prompt_trigram (rowid, text) SELECT seq, text FROM event WHERE attempt_id = {0} AND kind = 'prompt'
            INSERT INTO command_trigram (rowid, text) SELECT seq, text FROM event WHERE attempt_id = {0} AND category = 'command'
            UPDATE run SET command = {1}, prompt = iif(prompt IS NULL, NULL, {1}), commit_message = NULL WHERE attempt_id = {0}
            DELETE FROM agent_session WHERE attempt_id = {0}
            UPDATE attempt_commit SET subject = {1} WHERE attempt_id = {0}
            DELETE FROM attempt_check WHERE attempt_id = {0}
            UPDATE turn SET prompt = {1}, answer = {1} WHERE attempt_id = {0}
            UPDATE review_round SET request = {1}, note_before = '', feedback = {1} WHERE attempt_id = {0}
            UPDATE subtask SET step_json = json_set(step_json, '$.task', {1}), reason = iif(reason IS NULL, NULL, {1}) WHERE attempt_id = {0}
            DELETE FROM operation WHERE attempt_id = {0} AND state <> 'started'
            DELETE FROM attempt_alias WHERE attempt_id = {0}
            DELETE FROM setting WHERE name LIKE '%' || {0}
            UPDATE attempt SET forgotten = 1, marker = NULL, raw_trace_ref = NULL, logs_ref = NULL, problem = iif(problem IS NULL, NULL, {1}) WHERE id = {0}
            INSERT INTO note_due (kind, id) VALUES ('attempt', {0})""";

    private final Transaction tx;

    ErasureTable(Transaction tx) {
        this.tx = tx;
    }

    /** False again once the attempt has been resumed. */
    public boolean isForgotten(String attemptId) {
        return tx.sql.fetchExists(ATTEMPT, ATTEMPT.ID.eq(attemptId), ATTEMPT.FORGOTTEN.isTrue())
                && !tx.sql.fetchExists(RUN, RUN.ATTEMPT_ID.eq(attemptId), RUN.COMMAND.ne(MARK));
    }

    /** The other attempts at the same intent that still have its text. */
    public List<Attempt> sharingIntent(Attempt attempt) {
        return tx.attempts().ofIntent(attempt.intentId()).stream()
                .filter(other -> !other.id().equals(attempt.id()) && !isForgotten(other.id()))
                .toList();
    }

    /** The attempts whose agents were told what this one learned. */
    public List<String> toldOf(String attemptId) {
        return tx.sql
                .selectDistinct(NOTE_DELIVERY.ATTEMPT_ID)
                .from(NOTE_DELIVERY)
                .where(NOTE_DELIVERY.NOTE_ID.in(notesOf(attemptId)))
                .fetch(NOTE_DELIVERY.ATTEMPT_ID);
    }

    public List<String> formerNames(String attemptId) {
        return tx.sql
                .select(ATTEMPT_ALIAS.NAME)
                .from(ATTEMPT_ALIAS)
                .where(ATTEMPT_ALIAS.ATTEMPT_ID.eq(attemptId))
                .fetch(ATTEMPT_ALIAS.NAME);
    }

    /** Every commit that the attempt has had, also those that were rewritten. */
    public List<String> commits(String attemptId) {
        return tx.sql
                .select(ATTEMPT_COMMIT.OID)
                .from(ATTEMPT_COMMIT)
                .where(ATTEMPT_COMMIT.ATTEMPT_ID.eq(attemptId))
                .fetch(ATTEMPT_COMMIT.OID);
    }

    /** The ids of the history's entries that include the attempt. */
    public List<String> historyEntries(String attemptId) {
        return tx.sql
                .select(HISTORY.ID)
                .from(HISTORY)
                .where(HISTORY.ATTEMPTS_JSON.contains(attemptId), HISTORY.IS_OPEN.isFalse())
                .fetch(HISTORY.ID);
    }

    /** Erases the intent's text too, unless another attempt still has it. */
    public void eraseText(Attempt attempt) {
        String id = attempt.id();
        for (String note : notesOf(id)) {
            tx.notes().remove(note);
            tx.sql
                    .update(NOTE)
                    .setNull(NOTE.TOPIC)
                    .setNull(NOTE.BRANCH)
                    .where(NOTE.ID.eq(note))
                    .execute();
        }
        tx.sql
                .update(NOTE_DELIVERY)
                .set(NOTE_DELIVERY.SOURCE, MARK)
                .where(NOTE_DELIVERY.NOTE_ID.in(notesOf(id)))
                .execute();
        OWN_TEXT.lines().forEach(statement -> execute(statement, id));
        tx.sql
                .update(HISTORY)
                .set(HISTORY.SUMMARY, HISTORY.KIND.concat(" " + attempt.name()))
                .where(HISTORY.ID.in(historyEntries(id)))
                .execute();
        if (sharingIntent(attempt).isEmpty()) {
            execute(
                    "UPDATE intent SET title = {1}, title_provisional = 0, description = NULL WHERE id = {0}",
                    attempt.intentId());
            execute(
                    "UPDATE swarm SET task = {1}, name = 'forgotten-' || lower(id), problem = NULL, ranking_json = '[]', merge_json = '[]' WHERE intent_id = {0}",
                    attempt.intentId());
            execute(
                    "UPDATE subtask SET step_json = json_set(step_json, '$.task', {1}) WHERE swarm_id IN (SELECT id FROM swarm WHERE intent_id = {0})",
                    attempt.intentId());
        }
        tx.changed("attempt", id);
    }

    /** Drops what refers to a closed attempt's hidden refs and trash, and to the commits that go with them. */
    public void dropWork(Attempt attempt, Set<String> goneCommits) {
        tx.checkpoints().deleteAll(attempt.id());
        tx.sql.deleteFrom(CARRIED).where(CARRIED.ATTEMPT_ID.eq(attempt.id())).execute();
        historyEntries(attempt.id()).forEach(entry -> tx.history().setEffects(entry, null));
        commits(attempt.id()).stream()
                .filter(goneCommits::contains)
                .forEach(oid -> tx.sql
                        .deleteFrom(ATTEMPT_COMMIT)
                        .where(ATTEMPT_COMMIT.ATTEMPT_ID.eq(attempt.id()), ATTEMPT_COMMIT.OID.eq(oid))
                        .execute());
        tx.sql
                .update(ATTEMPT)
                .setNull(ATTEMPT.BACKUP_REF)
                .setNull(ATTEMPT.TRASH_PATH)
                .set(
                        ATTEMPT.HEAD_OID,
                        goneCommits.contains(attempt.headOid()) ? attempt.baseRefOid() : attempt.headOid())
                .where(ATTEMPT.ID.eq(attempt.id()))
                .execute();
    }

    /** A full-text index keeps a deleted row's terms until it is rewritten. */
    public void rewriteIndexes() {
        INDEXES.forEach(index -> tx.sql.execute("INSERT INTO %1$s (%1$s) VALUES ('optimize')".formatted(index)));
    }

    private List<String> notesOf(String attemptId) {
        return tx.sql
                .select(NOTE.ID)
                .from(NOTE)
                .where(NOTE.ID.eq(attemptId).or(NOTE.ATTEMPT_ID.eq(attemptId)))
                .fetch(NOTE.ID);
    }

    private void execute(String statement, String id) {
        tx.sql.execute(statement, DSL.val(id), DSL.val(MARK));
    }
}
