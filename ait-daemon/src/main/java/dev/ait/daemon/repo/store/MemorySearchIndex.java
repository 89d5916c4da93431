package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.NOTE;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jooq.Field;
import org.jooq.impl.DSL;

/**
 * The full-text index of memory notes, keyed by a note's number. Terms are quoted, so none is read as query syntax.
 * Each term is prefixed with a digit for the part of the note that it is in, because FTS5's own column filter may read
 * all of a term's notes to find the newest few.
 */
public final class MemorySearchIndex {
    private static final String TEXT = "1";
    private static final String FILES = "2";
    private static final String TRANSCRIPT = "3";
    /** The numbers are fetched as one string, because fetching thousands of rows takes longer than finding them. */
    private static final Field<String> NUMBERS = DSL.field("coalesce(group_concat(rowid), '')", String.class);

    private static final PreparedSql NEWEST = new PreparedSql(sql -> sql.select(NUMBERS)
            .from(DSL.raw("(SELECT rowid FROM note_index WHERE note_index MATCH ?1 ORDER BY rowid DESC LIMIT ?2)")));
    private static final Field<Long> HIGHEST = DSL.field("coalesce(max(seq), 0)", Long.class);
    private static final PreparedSql SIZE =
            new PreparedSql(sql -> sql.select(HIGHEST).from(NOTE));

    private final Transaction tx;

    /** Each part is terms with spaces between them. The index stems them. */
    public record Document(String title, String body, String files, String transcript) {}

    /** The numbers of the notes that have a term in each part, in ascending order. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Postings(long[] text, long[] files, long[] transcript) {}

    MemorySearchIndex(Transaction tx) {
        this.tx = tx;
    }

    /** The highest number, which is about how many notes there are. */
    public long size() {
        return tx.connection.fetch(SIZE, row -> row.get(HIGHEST)).get(0);
    }

    /** For each part, the newest {@code most} notes that have the term. */
    public Postings newest(String term, int most) {
        return new Postings(
                numbers(quoted(TEXT + term), most),
                numbers(quoted(FILES + term), most),
                numbers(quoted(TRANSCRIPT + term), most));
    }

    /** The newest {@code most} notes whose text has all the terms, in ascending order. */
    public long[] newestWithAll(List<String> terms, int most) {
        String match = terms.stream().map(term -> quoted(TEXT + term)).collect(Collectors.joining(" AND "));
        return numbers(match, most);
    }

    void put(long number, Document words) {
        tx.sql.execute(
                "INSERT OR REPLACE INTO note_index (rowid, title, body, files, transcript) VALUES (?, ?, ?, ?, ?)",
                number,
                tagged(TEXT, words.title()),
                tagged(TEXT, words.body()),
                tagged(FILES, words.files()),
                tagged(TRANSCRIPT, words.transcript()));
    }

    void delete(long number) {
        tx.sql.execute("DELETE FROM note_index WHERE rowid = ?", number);
    }

    private long[] numbers(String match, int most) {
        return tx.connection
                .fetch(NEWEST, row -> ascending(row.get(NUMBERS)), match, most)
                .get(0);
    }

    private static String tagged(String part, String terms) {
        return terms.isEmpty() ? "" : part + terms.replace(" ", " " + part);
    }

    private static long[] ascending(String list) {
        long[] numbers = new long[list.length() / 2 + 1];
        int count = 0;
        for (int start = 0; start < list.length(); ) {
            int comma = list.indexOf(',', start);
            int end = comma < 0 ? list.length() : comma;
            numbers[count++] = Long.parseLong(list, start, end, 10);
            start = end + 1;
        }
        Arrays.sort(numbers, 0, count);
        return Arrays.copyOf(numbers, count);
    }

    private static String quoted(String term) {
        return '"' + term.replace("\"", "\"\"") + '"';
    }
}
