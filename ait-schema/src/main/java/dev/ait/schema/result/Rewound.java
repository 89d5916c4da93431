package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait attempt rewind}.
 *
 * @param attempt the attempt whose files are now at the checkpoint
 * @param forkedFrom the id of the attempt that had the checkpoint, if it was forked
 */
public record Rewound(
        Attempt attempt, int checkpoint, @Nullable String forkedFrom, List<String> changedFiles) {}
