package dev.ait.daemon.memory.index;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemorySearchIndex;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Standing;
import org.jspecify.annotations.Nullable;

/** A memory note that is ready to be saved, with its search terms. */
public record MemoryDraft(Entry entry, MemorySearchIndex.Document words) {
    private static final int MAX_TITLE = 100;

    /** A draft whose search terms come from the note's own topic, text and files. */
    public static MemoryDraft of(
            MemoryNoteTable.Note note,
            MemoryNoteTable.Kind kind,
            Standing standing,
            @Nullable String attemptId,
            MemoryNoteTable.Anchor anchor) {
        String title = Texts.clip(Texts.firstLine(note.body()).replaceFirst("^#+\\s*", ""), MAX_TITLE);
        // The topic of imported notes is not indexed: they all have it, so all of them would match it.
        String topic = note.topic() == null || note.topic().equals(InstructionImporter.TOPIC) ? "" : note.topic();
        return of(new Entry(note, kind, title, standing, attemptId, anchor), topic, note.body(), "");
    }

    static MemoryDraft of(Entry entry, String heading, String body, String transcript) {
        return new MemoryDraft(
                entry,
                new MemorySearchIndex.Document(
                        SearchTerms.document(heading),
                        SearchTerms.document(body),
                        SearchTerms.document(String.join(" ", entry.anchor().files())),
                        SearchTerms.document(transcript)));
    }

    /** A draft of the same note with a new text. */
    public static MemoryDraft rewritten(Entry entry, String body) {
        return rewritten(entry, entry.id(), body);
    }

    public static MemoryDraft rewritten(Entry entry, String id, String body) {
        MemoryNoteTable.Note old = entry.note();
        return of(
                new MemoryNoteTable.Note(id, old.topic(), body, old.source(), old.createdAt(), old.updatedAt(), true),
                entry.kind(),
                entry.standing(),
                entry.attemptId(),
                entry.anchor());
    }

    public void save(Transaction tx) {
        tx.notes().save(entry, words);
    }
}
