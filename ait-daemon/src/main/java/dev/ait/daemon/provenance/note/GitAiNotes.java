package dev.ait.daemon.provenance.note;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.notes.GitNotes;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads git-ai's notes on demand. */
public final class GitAiNotes {
    private final Repo repo;
    private @Nullable String stamp;
    private GitNotes.Listing listing = new GitNotes.Listing(null, Map.of());

    public GitAiNotes(Repo repo) {
        this.repo = repo;
    }

    /** Lists the notes. The list is cached until the ref changes. */
    synchronized GitNotes.Listing listing(Caller caller) {
        String now = RefStamp.of(repo.layout().commonDir(), GitAiFormat.REF);
        if (!now.equals(stamp)) {
            listing = new GitNotes(repo.git(caller), GitAiFormat.REF).list();
            stamp = now;
        }
        return listing;
    }

    /** The sources by commit and path, for those of the commits that have a valid note. */
    public Map<String, Map<String, FileSources>> of(Caller caller, Collection<String> commits) {
        Map<String, Map<String, FileSources>> found = new HashMap<>();
        new GitNotes(repo.git(caller), GitAiFormat.REF)
                .read(
                        listing(caller),
                        commits,
                        (commit, text) -> GitAiFormat.read(text).ifPresent(files -> found.put(commit, files)));
        return found;
    }
}
