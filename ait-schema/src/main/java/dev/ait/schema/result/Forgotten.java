package dev.ait.schema.result;

import java.util.List;

/**
 * The result of {@code ait attempt forget}.
 *
 * @param name the attempt's name now, which is a new one if the old one was made from a prompt
 * @param deletedRefs the hidden refs that are gone
 * @param remains where its words may still be, each with the way to remove them
 */
public record Forgotten(String attemptId, String name, List<String> deletedRefs, List<String> remains) {}
