package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait deinit}.
 *
 * @param keptAttempts the attempts whose worktrees stay
 * @param history the path of the recorded data that was kept; null if there is none
 */
public record DeinitResult(
        String repoRoot,
        List<FileChanges.Change> changes,
        List<String> keptAttempts,
        @Nullable String history) {}
