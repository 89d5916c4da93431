package dev.ait.schema.result;

import java.util.List;

/**
 * The result of {@code ait apply}.
 *
 * @param checkout the absolute path of the checkout that got the changes
 * @param files what this call changed there; empty if the attempt had nothing new
 */
public record ApplyResult(String attemptId, String name, String checkout, List<AttemptDiff.FileChange> files) {}
