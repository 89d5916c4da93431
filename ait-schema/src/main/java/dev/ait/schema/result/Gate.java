package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What speaks for or against landing an attempt, besides the results of its checks.
 *
 * @param ownVersions the tests, scripts or settings that it changed, if its checks fail with the target's version of them
 * @param verdict the latest of any checker
 * @param verdictIsStale whether the attempt has another commit now than the one that was reviewed
 * @param overrides the objections in spite of which it was promoted
 */
public record Gate(
        List<String> ownVersions,
        ReviewRound.@Nullable Verdict verdict,
        @Nullable String checker,
        @Nullable String feedback,
        boolean verdictIsStale,
        List<String> overrides) {}
