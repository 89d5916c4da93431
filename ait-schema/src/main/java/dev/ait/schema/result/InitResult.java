package dev.ait.schema.result;

import java.util.List;
import java.util.stream.Stream;

/**
 * The result of {@code ait init}.
 *
 * @param active whether the wrappers come first on the caller's PATH
 * @param activation the shell line that puts them there
 */
public record InitResult(
        String repoRoot,
        String aitDir,
        String dbPath,
        String socketPath,
        List<String> wrappers,
        boolean active,
        String activation,
        List<FileChanges.Change> changes) {
    /** Returns a copy whose changes start with the earlier ones. */
    public InitResult after(List<FileChanges.Change> earlier) {
        return new InitResult(
                repoRoot,
                aitDir,
                dbPath,
                socketPath,
                wrappers,
                active,
                activation,
                Stream.concat(earlier.stream(), changes.stream()).toList());
    }
}
