package dev.ait.schema.result;

import org.jspecify.annotations.Nullable;

/** The result of {@code ait share}, as counts of commit notes. {@code gitAi} counts git-ai's notes, if asked for. */
public record Shared(
        String remote,
        int sent,
        int received,
        boolean prompts,
        @Nullable Integer gitAi) {}
