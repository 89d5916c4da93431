package dev.ait.daemon.provenance.note;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RefStamp;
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
    private @Nullable String stamp;
    private GitNotes.Listing listing = new GitNotes.Listing(null, Map.of());
    private Map<String, CommitNote> notes = Map.of();

    public CommitNoteStore(Repo repo) {
        this.repo = repo;
    }

    /** All notes, by commit. Returns the same map until a note changes. */
    public synchronized Map<String, CommitNote> all(Caller caller) {
        String now = RefStamp.of(repo.layout().commonDir(), REF);
        if (!now.equals(stamp)) {
            load(new GitNotes(repo.git(caller), REF), null);
            stamp = now;
        }
        return notes;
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
        return ref.update("Record who wrote which lines", merged, present -> {
            load(ref, present);
            return improvements(ref, present, offered, notes);
        });
    }

    /**
     * Removes an attempt's prompts, title and name from the notes, and drops the ref's history, which has them too.
     * Returns the objects that the ref no longer needs.
     */
    public synchronized List<String> forget(Caller caller, String attemptId) {
        GitNotes ref = new GitNotes(repo.git(caller), REF);
        int changed = ref.update("Forget an attempt's words", null, present -> {
            load(ref, present);
            Map<String, String> texts = new TreeMap<>();
            notes.forEach((commit, note) -> {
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

    /**
     * The texts to write to a notes ref, by commit: those of the offered notes that are better than the ref's own.
     *
     * @param known the ref's notes that this release can read
     */
    public static Map<String, String> improvements(
            GitNotes ref, GitNotes.Listing present, Collection<CommitNote> offered, Map<String, CommitNote> known) {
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

    private void load(GitNotes ref, GitNotes.@Nullable Listing given) {
        GitNotes.Listing present = given != null ? given : ref.list();
        if (Objects.equals(present.tip(), listing.tip())) {
            return;
        }
        Map<String, CommitNote> loaded = new HashMap<>(notes);
        loaded.keySet().retainAll(present.entries().keySet());
        List<String> changed = present.entries().keySet().stream()
                .filter(commit -> !Objects.equals(
                        present.entries().get(commit), listing.entries().get(commit)))
                .toList();
        changed.forEach(loaded::remove);
        ref.read(
                present,
                changed,
                (commit, text) -> CommitNoteFormat.read(commit, text).ifPresent(note -> loaded.put(commit, note)));
        listing = present;
        notes = Collections.unmodifiableMap(loaded);
    }
}
