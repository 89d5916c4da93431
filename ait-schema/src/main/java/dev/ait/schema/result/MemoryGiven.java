package dev.ait.schema.result;

/** A memory entry that was given to an attempt's agent, at the {@code start} of a run or with a {@code prompt}. */
public record MemoryGiven(String id, String title, String source, String via, String at) {}
