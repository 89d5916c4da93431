package dev.ait.daemon.repo.git;

import org.jspecify.annotations.Nullable;

/** A ref's move from the value that was examined to a new one. {@code from} is null if the ref must not exist yet. */
public record RefChange(String ref, @Nullable String from, String to) {
    public String branch() {
        return Refs.shortName(ref);
    }
}
