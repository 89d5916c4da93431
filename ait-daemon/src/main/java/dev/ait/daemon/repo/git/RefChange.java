package dev.ait.daemon.repo.git;

import org.jspecify.annotations.Nullable;

/** A compare-and-swap of a ref. {@code from} is the expected value, or null if the ref must not exist yet. */
public record RefChange(String ref, @Nullable String from, String to) {
    public String branch() {
        return Refs.shortName(ref);
    }
}
