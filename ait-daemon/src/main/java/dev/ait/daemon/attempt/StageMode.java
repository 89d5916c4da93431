package dev.ait.daemon.attempt;

import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.schema.Named;

/** Which uncommitted changes go into a commit. */
public enum StageMode implements Named {
    ALL,
    /** Changes to files that git already knows, and what is staged. */
    TRACKED,
    /** Only what is staged. */
    NONE;

    /** Returns the status with only the changes that this mode commits. */
    public GitStatus select(GitStatus status) {
        return new GitStatus(
                status.head(),
                status.branch(),
                status.entries().stream()
                        .filter(entry -> this == ALL || (this == TRACKED ? entry.index() != '?' : entry.isStaged()))
                        .map(entry -> this == NONE
                                ? new GitStatus.Entry(
                                        entry.path(), entry.index(), '.', entry.gitlink(), entry.headOid())
                                : entry)
                        .toList());
    }
}
