package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.NOTE;
import static dev.ait.daemon.repo.store.generated.Tables.NOTE_FILE;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.Standing;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The memory notes: those that people and agents wrote, and one derived from each attempt. */
public final class MemoryNoteTable {
    private static final int HOT_WINDOW = 200;

    private static final Field<Boolean> IS_WRITTEN = DSL.field("kind = 'note'", Boolean.class);
    private static final Field<Integer> LENGTH = DSL.field("length(iif(kind = 'note', body, title))", Integer.class);
    private static final Field<Long> SECOND = DSL.field("coalesce(unixepoch(updated_at), 0)", Long.class);
    private static final PreparedSql OUTLINES =
            new PreparedSql(sql -> sql.select(NOTE.SEQ, IS_WRITTEN, NOTE.STANDING, LENGTH, SECOND, NOTE.FILES_JSON)
                    .from(NOTE)
                    .where(DSL.raw("""
                    active AND seq IN (SELECT value FROM json_each(?1)
                        UNION SELECT * FROM (SELECT seq FROM note WHERE kind = 'attempt' ORDER BY seq DESC LIMIT ?2))"""))
                    .orderBy(NOTE.SEQ.desc()));
    private static final PreparedSql NUMBERED = new PreparedSql(sql ->
            sql.select(NOTE.fields()).from(NOTE).where(DSL.raw("active AND seq IN (SELECT value FROM json_each(?1))")));

    private final Transaction tx;

    /** A note that has been removed stays, as inactive. */
    public record Note(
            String id,
            @Nullable String topic,
            String body,
            String source,
            String createdAt,
            String updatedAt,
            boolean active) {}

    public enum Kind implements Named {
        NOTE,
        ATTEMPT,
        INTENT
    }

    /**
     * The code that a note is about.
     *
     * @param commit a commit that has the files as they were when the note was written
     * @param branch the branch on which to check for later changes to them; null for the reader's HEAD
     */
    public record Anchor(
            List<String> files,
            @Nullable String commit,
            @Nullable String branch) {
        public static final Anchor NONE = new Anchor(List.of(), null, null);
    }

    /** A note with what ties it to attempts and code. */
    public record Entry(
            Note note,
            Kind kind,
            String title,
            Standing standing,
            @Nullable String attemptId,
            Anchor anchor) {
        public String id() {
            return note.id();
        }

        public MemoryNote view() {
            return new MemoryNote(
                    note.id(),
                    note.topic(),
                    note.body(),
                    note.source(),
                    note.createdAt(),
                    note.updatedAt(),
                    standing,
                    attemptId,
                    anchor.files());
        }
    }

    /**
     * The part of a note that ranking needs.
     *
     * @param length the length of a written note's body, or of any other note's title
     * @param second when it last changed, in seconds since the epoch
     */
    public record Outline(
            long number, boolean isWritten, Standing standing, int length, long second, List<String> files) {}

    /** Which active notes to list. {@code path} is a file or a directory, from the top of the repository. */
    public record Selection(
            Kind kind, @Nullable String topic, @Nullable String path, boolean settledOnly) {}

    MemoryNoteTable(Transaction tx) {
        this.tx = tx;
    }

    public MemorySearchIndex index() {
        return new MemorySearchIndex(tx);
    }

    public MemoryBacklogTable backlog() {
        return new MemoryBacklogTable(tx);
    }

    public MemoryDeliveryTable deliveries() {
        return new MemoryDeliveryTable(tx);
    }

    public MemorySources sources() {
        return new MemorySources(tx);
    }

    /** Does nothing if the id is taken. The note joins the backlog, and is indexed from there. */
    public void insert(Note note) {
        tx.sql
                .insertInto(NOTE)
                .set(NOTE.ID, note.id())
                .set(NOTE.TOPIC, note.topic())
                .set(NOTE.BODY, note.body())
                .set(NOTE.SOURCE, note.source())
                .set(NOTE.CREATED_AT, note.createdAt())
                .set(NOTE.UPDATED_AT, note.updatedAt())
                .set(NOTE.ACTIVE, note.active())
                .onConflictDoNothing()
                .execute();
    }

    /** Adds or replaces a note, with its words in the index. One that has been removed stays removed. */
    public void save(Entry entry, MemorySearchIndex.Document words) {
        Note note = entry.note();
        // Plain SQL, as rendering the statement would take longer than running it.
        Record saved = tx.sql.fetchOne(
                """
                INSERT INTO note (id, topic, body, source, created_at, updated_at, kind, title, standing, attempt_id,
                                  files_json, commit_oid, branch)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                ON CONFLICT (id) DO UPDATE SET
                    body = excluded.body, updated_at = excluded.updated_at, title = excluded.title,
                    standing = excluded.standing, attempt_id = excluded.attempt_id, files_json = excluded.files_json,
                    commit_oid = excluded.commit_oid, branch = excluded.branch
                WHERE active RETURNING seq""",
                note.id(),
                note.topic(),
                note.body(),
                note.source(),
                note.createdAt(),
                note.updatedAt(),
                entry.kind().text(),
                entry.title(),
                entry.standing().text(),
                entry.attemptId(),
                Json.compact(entry.anchor().files()),
                entry.anchor().commit(),
                entry.anchor().branch());
        if (saved != null) {
            long seq = saved.get(0, Long.class);
            tx.sql.execute("DELETE FROM note_file WHERE note_seq = ?", seq);
            tx.sql.execute(
                    "INSERT INTO note_file SELECT DISTINCT value, ? FROM json_each(?)",
                    seq,
                    Json.compact(entry.anchor().files()));
            index().put(seq, words);
        }
    }

    /** Erases a note's text and removes it from the index. Its id stays, so that the note is not recreated. */
    public void remove(String id) {
        unindex(NOTE.ID.eq(id));
        tx.sql
                .update(NOTE)
                .set(NOTE.ACTIVE, false)
                .set(NOTE.BODY, "")
                .set(NOTE.TITLE, "")
                .set(NOTE.FILES_JSON, "[]")
                .where(NOTE.ID.eq(id))
                .execute();
        deliveries().forget(id);
    }

    /** Deletes a note that ait derived, and may derive again. */
    public void withdraw(String id) {
        Condition live = NOTE.ID.eq(id).and(NOTE.ACTIVE.isTrue());
        unindex(live);
        tx.sql.deleteFrom(NOTE).where(live).execute();
    }

    /** Sets the standing of all of an attempt's notes. */
    public void setStanding(String attemptId, Standing standing) {
        tx.sql
                .update(NOTE)
                .set(NOTE.STANDING, standing.text())
                .where(NOTE.ATTEMPT_ID.eq(attemptId))
                .execute();
    }

    public Optional<Entry> find(String id) {
        return withIds(List.of(id)).stream().findFirst();
    }

    public List<Entry> withIds(Collection<String> ids) {
        return newest(NOTE.ID.in(ids), ids.size());
    }

    public List<Entry> withIdContaining(String part, int limit) {
        return newest(NOTE.ID.containsIgnoreCase(part), limit);
    }

    public List<Entry> fromSource(String source) {
        return newest(NOTE.SOURCE.eq(source), Integer.MAX_VALUE);
    }

    /** The active notes with these numbers in the index. */
    public Map<Long, Entry> numbered(Collection<Long> numbers) {
        return tx
                .connection
                .fetch(NUMBERED, row -> Map.entry(row.get(NOTE.SEQ), toEntry(row)), Json.compact(numbers))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** The notes with these numbers and those of the {@code latest} attempts, newest first. */
    public List<Outline> outlines(Collection<Long> numbers, int latest) {
        return tx.connection.fetch(
                OUTLINES,
                row -> new Outline(
                        row.get(NOTE.SEQ),
                        row.get(IS_WRITTEN),
                        Transaction.constant(Standing.class, row.get(NOTE.STANDING)),
                        row.get(LENGTH),
                        row.get(SECOND),
                        files(row)),
                Json.compact(numbers),
                latest);
    }

    /** Newest first. */
    public List<Entry> list(Selection selection, int limit) {
        return newest(condition(selection), limit);
    }

    /** The files that most of the newest selected notes are about, most often first. */
    public List<String> hotFiles(Selection selection, int limit) {
        return tx.sql
                .select(NOTE_FILE.PATH)
                .from(NOTE_FILE)
                .where(below(selection.path()))
                .and(NOTE_FILE.NOTE_SEQ.in(DSL.select(NOTE.SEQ)
                        .from(NOTE)
                        .where(condition(selection))
                        .orderBy(NOTE.SEQ.desc())
                        .limit(HOT_WINDOW)))
                .groupBy(NOTE_FILE.PATH)
                .orderBy(DSL.count().desc(), NOTE_FILE.PATH)
                .limit(limit)
                .fetch(NOTE_FILE.PATH);
    }

    private static Condition condition(Selection selection) {
        return DSL.and(
                NOTE.KIND.eq(selection.kind().text()),
                selection.topic() == null ? DSL.noCondition() : NOTE.TOPIC.eq(selection.topic()),
                selection.settledOnly() ? NOTE.STANDING.eq(Standing.SETTLED.text()) : DSL.noCondition(),
                selection.path() == null
                        ? DSL.noCondition()
                        : NOTE.SEQ.in(
                                DSL.select(NOTE_FILE.NOTE_SEQ).from(NOTE_FILE).where(below(selection.path()))));
    }

    private static Condition below(@Nullable String path) {
        // '0' is the character after '/'.
        return path == null
                ? DSL.noCondition()
                : NOTE_FILE.PATH.eq(path).or(NOTE_FILE.PATH.gt(path + "/").and(NOTE_FILE.PATH.lt(path + "0")));
    }

    private List<Entry> newest(Condition condition, int limit) {
        return tx.sql
                .selectFrom(NOTE)
                .where(condition, NOTE.ACTIVE.isTrue())
                .orderBy(NOTE.SEQ.desc())
                .limit(limit)
                .fetch(row -> toEntry(row::get));
    }

    private void unindex(Condition condition) {
        for (long seq : tx.sql.select(NOTE.SEQ).from(NOTE).where(condition).fetch(NOTE.SEQ)) {
            index().delete(seq);
            tx.sql.deleteFrom(NOTE_FILE).where(NOTE_FILE.NOTE_SEQ.eq(seq)).execute();
        }
    }

    private static List<String> files(ResultRow row) {
        String json = row.get(NOTE.FILES_JSON);
        return json.equals("[]") ? List.of() : List.of(Json.read(json, String[].class));
    }

    private static Entry toEntry(ResultRow row) {
        return new Entry(
                new Note(
                        row.get(NOTE.ID),
                        row.get(NOTE.TOPIC),
                        row.get(NOTE.BODY),
                        row.get(NOTE.SOURCE),
                        row.get(NOTE.CREATED_AT),
                        row.get(NOTE.UPDATED_AT),
                        row.get(NOTE.ACTIVE)),
                Transaction.constant(Kind.class, row.get(NOTE.KIND)),
                requireNonNullElse(row.get(NOTE.TITLE), ""),
                Transaction.constant(Standing.class, row.get(NOTE.STANDING)),
                row.get(NOTE.ATTEMPT_ID),
                new Anchor(files(row), row.get(NOTE.COMMIT_OID), row.get(NOTE.BRANCH)));
    }
}
