package dev.ait.daemon.provenance.note;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.notes.Notes;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads git-ai's notes, for the commits that are asked about. */
public final class ImportedNotes {
    private final Repo repo;
    private @Nullable String stamp;
    private Notes.Listing listing = new Notes.Listing(null, Map.of());

    public ImportedNotes(Repo repo) {
        this.repo = repo;
    }

    /** It is the same listing for as long as no note changes. */
    synchronized Notes.Listing listing(Caller caller) {
        String now = RefStamp.of(repo.layout().commonDir(), GitAiFormat.REF);
        if (!now.equals(stamp)) {
            listing = new Notes(repo.git(caller), GitAiFormat.REF).list();
            stamp = now;
        }
        return listing;
    }

    /** For those of the commits that have a sound note, the authors by path. */
    public Map<String, Map<String, Authors>> of(Caller caller, Collection<String> commits) {
        Map<String, Map<String, Authors>> found = new HashMap<>();
        new Notes(repo.git(caller), GitAiFormat.REF)
                .read(
                        listing(caller),
                        commits,
                        (commit, text) -> GitAiFormat.read(text).ifPresent(files -> found.put(commit, files)));
        return found;
    }
}
