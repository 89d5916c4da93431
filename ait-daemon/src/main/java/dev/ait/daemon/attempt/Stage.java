package dev.ait.daemon.attempt;

import dev.ait.daemon.repo.git.Status;
import dev.ait.schema.Named;

/** Which uncommitted changes go into a commit. */
public enum Stage implements Named {
    ALL,
    /** Changes to files that git already knows, and what is staged. */
    TRACKED,
    /** Only what is staged. */
    NONE;

    /** The status as if the changes that this leaves out had not been made. */
    public Status select(Status status) {
        return new Status(
                status.head(),
                status.branch(),
                status.entries().stream()
                        .filter(entry -> this == ALL || (this == TRACKED ? entry.index() != '?' : entry.isStaged()))
                        .map(entry -> this == NONE
                                ? new Status.Entry(entry.path(), entry.index(), '.', entry.gitlink(), entry.headOid())
                                : entry)
                        .toList());
    }
}
