package dev.ait.daemon.provenance.note;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.notes.GitNotes;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Reads git-ai's notes on demand. */
public final class GitAiNotes {
    private final Repo repo;
    private final NoteCache<GitNotes.Listing> cache;

    public GitAiNotes(Repo repo) {
        this.repo = repo;
        this.cache = new NoteCache<>(repo, GitAiFormat.REF, GitNotes.Listing::bytes);
    }

    GitNotes.Listing listing(Caller caller) {
        return cache.get(outdated -> new GitNotes(repo.git(caller), GitAiFormat.REF).list());
    }

    /** Returns whether that freed any memory. */
    public boolean releaseIfUnused() {
        return cache.releaseIfUnused();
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
