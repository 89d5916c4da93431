package dev.ait.daemon.repo.git.notes;

import dev.ait.daemon.repo.git.Git;

/** Hand-off notes. They are on {@code refs/notes/commits}, which plain {@code git notes} reads and writes. */
public final class HandoffNotes {
    private static final String REF = "--ref=commits";

    /** git moves a notes ref without checking its old value, so concurrent writers would lose a note. */
    private static final Object WRITING = new Object();

    private final Git git;

    public HandoffNotes(Git git) {
        this.git = git;
    }

    /** Empty if the commit has none. */
    public String read(String commit) {
        return git.query("notes", REF, "show", commit).orElse("");
    }

    public void append(String commit, String text) {
        synchronized (WRITING) {
            git.asAit().feed(text + "\n", "notes", REF, "append", "--file=-", commit);
        }
    }
}
