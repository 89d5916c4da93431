package dev.ait.daemon.provenance.note;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.notes.GitNotes;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads and writes the notes on {@code refs/notes/ait}. It caches them, and rereads only those that have changed. */
public final class CommitNoteStore {
    public static final String REF = "refs/notes/ait";

    private final Repo repo;
    private final NoteCache<Loaded> cache;

    private record Loaded(GitNotes.Listing listing, Map<String, CommitNote> notes) {
        static final Loaded NONE = new Loaded(new GitNotes.Listing(null, Map.of()), Map.of());
    }

    public CommitNoteStore(Repo repo) {
        this.repo = repo;
        this.cache = new NoteCache<>(repo, REF, loaded -> loaded.listing().bytes());
    }

    /** All notes, by commit. */
    public Map<String, CommitNote> all(Caller caller) {
        GitNotes ref = new GitNotes(repo.git(caller), REF);
        return cache.get(outdated -> refresh(ref, outdated.orElse(Loaded.NONE))).notes();
    }

    /** Returns whether that freed any memory. */
    public boolean releaseIfUnused() {
        return cache.releaseIfUnused();
    }

    /**
     * Stores each offered note that is better than its commit's present note. Returns how many it stored.
     *
     * @param merged the commit on a notes ref that the offered notes came from, if any
     */
    public synchronized int save(Caller caller, Collection<CommitNote> offered, @Nullable String merged) {
        if (offered.isEmpty() && merged == null) {
            return 0;
        }
        GitNotes ref = new GitNotes(repo.git(caller), REF);
        return ref.update("Record who wrote which lines", merged, present -> improvements(ref, present, offered));
    }

    /**
     * Removes an attempt's prompts, title and name from the notes, and drops the ref's history, which has them too.
     * Returns the objects that the ref no longer needs.
     */
    public synchronized List<String> forget(Caller caller, String attemptId) {
        GitNotes ref = new GitNotes(repo.git(caller), REF);
        int changed = ref.update("Forget an attempt's words", null, present -> {
            Map<String, String> texts = new TreeMap<>();
            read(ref, present, present.entries().keySet()).forEach((commit, note) -> {
                String text = CommitNoteFormat.write(
                        note.map(source -> attemptId.equals(source.attemptId()) ? source.withoutWords() : source));
                if (text.contains(attemptId)) {
                    texts.put(commit, text);
                }
            });
            return texts;
        });
        return changed == 0 ? List.of() : ref.dropHistory();
    }

    /** The texts to write to a notes ref, by commit: those of the offered notes that are better than the ref's own. */
    public static Map<String, String> improvements(
            GitNotes ref, GitNotes.Listing present, Collection<CommitNote> offered) {
        Map<String, CommitNote> known =
                read(ref, present, offered.stream().map(CommitNote::commit).toList());
        Map<String, String> texts = new TreeMap<>();
        for (CommitNote note : offered) {
            CommitNote old = known.get(note.commit());
            if (old == null || CommitNote.BY_QUALITY.compare(note, old) > 0) {
                texts.put(note.commit(), CommitNoteFormat.write(note));
            }
        }
        List<String> unreadable = texts.keySet().stream()
                .filter(commit -> !known.containsKey(commit))
                .toList();
        ref.read(present, unreadable, (commit, text) -> {
            if (CommitNoteFormat.isNewer(text)) {
                texts.remove(commit);
            }
        });
        return texts;
    }

    /** Those of the commits' notes that this release can read. */
    public static Map<String, CommitNote> read(GitNotes ref, GitNotes.Listing listing, Collection<String> commits) {
        Map<String, CommitNote> read = new HashMap<>();
        ref.read(
                listing,
                commits,
                (commit, text) -> CommitNoteFormat.read(commit, text).ifPresent(note -> read.put(commit, note)));
        return read;
    }

    private static Loaded refresh(GitNotes ref, Loaded last) {
        GitNotes.Listing present = ref.list();
        Map<String, CommitNote> notes = new HashMap<>(last.notes());
        notes.keySet().retainAll(present.entries().keySet());
        List<String> changed = present.entries().keySet().stream()
                .filter(commit -> !Objects.equals(
                        present.entries().get(commit), last.listing().entries().get(commit)))
                .toList();
        changed.forEach(notes::remove);
        notes.putAll(read(ref, present, changed));
        return new Loaded(present, Collections.unmodifiableMap(notes));
    }
}
