package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.HISTORY;
import static dev.ait.daemon.repo.store.generated.Tables.NOTE_IMPORT;
import static dev.ait.daemon.repo.store.generated.Tables.REVIEW_ROUND;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import java.util.List;

/** What memory notes are derived from besides an attempt's own record: imported files, verdicts and undos. */
public final class MemorySources {
    private static final PreparedSql FILES =
            new PreparedSql(sql -> sql.selectFrom(NOTE_IMPORT).orderBy(NOTE_IMPORT.PATH));

    private final Transaction tx;

    /** A file that has been imported. Its {@code stamp} changes when the file does. */
    public record Imported(String path, String source, String topic, int maxChars, String stamp) {}

    public record Verdict(String checker, String verdict, String feedback) {}

    MemorySources(Transaction tx) {
        this.tx = tx;
    }

    public List<Imported> files() {
        return tx.connection.fetch(
                FILES,
                row -> new Imported(
                        row.get(NOTE_IMPORT.PATH),
                        row.get(NOTE_IMPORT.SOURCE),
                        row.get(NOTE_IMPORT.TOPIC),
                        row.get(NOTE_IMPORT.MAX_CHARS),
                        row.get(NOTE_IMPORT.STAMP)));
    }

    public void saveFile(Imported file) {
        forgetFile(file.path());
        tx.sql
                .insertInto(NOTE_IMPORT)
                .values(file.path(), file.source(), file.topic(), file.maxChars(), file.stamp())
                .execute();
    }

    public void forgetFile(String path) {
        tx.sql.deleteFrom(NOTE_IMPORT).where(NOTE_IMPORT.PATH.eq(path)).execute();
    }

    /** What checkers have said of the attempt, oldest first. */
    public List<Verdict> verdicts(String attemptId) {
        return tx.sql
                .selectFrom(REVIEW_ROUND)
                .where(REVIEW_ROUND.ATTEMPT_ID.eq(attemptId), REVIEW_ROUND.VERDICT.isNotNull())
                .orderBy(REVIEW_ROUND.SEQ)
                .fetch(row -> new Verdict(
                        row.get(REVIEW_ROUND.CHECKER), row.get(REVIEW_ROUND.VERDICT), row.get(REVIEW_ROUND.FEEDBACK)));
    }

    /** Whether a promotion of the attempt, made at or after that time, is currently undone. */
    public boolean promotionUndone(String attemptId, String since) {
        return tx.sql.fetchExists(
                HISTORY,
                HISTORY.UNDONE_BY.isNotNull(),
                HISTORY.KIND.eq("promote"),
                HISTORY.AT.ge(since),
                HISTORY.ATTEMPTS_JSON.contains(attemptId));
    }
}
