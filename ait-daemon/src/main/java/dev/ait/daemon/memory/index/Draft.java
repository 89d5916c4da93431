package dev.ait.daemon.memory.index;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.NoteIndex;
import dev.ait.daemon.repo.store.NoteTable;
import dev.ait.daemon.repo.store.NoteTable.Entry;
import dev.ait.daemon.repo.store.Tx;
import dev.ait.schema.result.Standing;
import org.jspecify.annotations.Nullable;

/** A note that is ready to be saved, with the words by which it is found. */
public record Draft(Entry entry, NoteIndex.Document words) {
    private static final int MAX_TITLE = 100;

    /** A note that is found by its own text. */
    public static Draft of(
            NoteTable.Note note,
            NoteTable.Kind kind,
            Standing standing,
            @Nullable String attemptId,
            NoteTable.Anchor anchor) {
        String title = Texts.clip(Texts.firstLine(note.body()).replaceFirst("^#+\\s*", ""), MAX_TITLE);
        // Every imported note has the same topic, which would make all of them match it.
        String topic = note.topic() == null || note.topic().equals(Imports.TOPIC) ? "" : note.topic();
        return of(new Entry(note, kind, title, standing, attemptId, anchor), topic, note.body(), "");
    }

    static Draft of(Entry entry, String heading, String body, String transcript) {
        return new Draft(
                entry,
                new NoteIndex.Document(
                        Terms.document(heading),
                        Terms.document(body),
                        Terms.document(String.join(" ", entry.anchor().files())),
                        Terms.document(transcript)));
    }

    /** The same note with other text. */
    public static Draft rewritten(Entry entry, String body) {
        return rewritten(entry, entry.id(), body);
    }

    public static Draft rewritten(Entry entry, String id, String body) {
        NoteTable.Note old = entry.note();
        return of(
                new NoteTable.Note(id, old.topic(), body, old.source(), old.createdAt(), old.updatedAt(), true),
                entry.kind(),
                entry.standing(),
                entry.attemptId(),
                entry.anchor());
    }

    public void save(Tx tx) {
        tx.notes().save(entry, words);
    }
}
