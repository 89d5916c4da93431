package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait config show}.
 *
 * @param files the files that are read if they exist, lowest precedence first
 */
public record ConfigView(List<File> files, List<Entry> settings, List<String> warnings) {
    /** A file whose scope is {@code user} or {@code project}. */
    public record File(String scope, String path, boolean exists) {}

    /**
     * One setting.
     *
     * @param value null if it holds a secret
     * @param toml the value as it is written in a file, with secrets redacted
     * @param scope {@code default}, {@code user} or {@code project}
     * @param approved null where no approval is needed
     */
    public record Entry(
            String key,
            @Nullable Object value,
            String toml,
            String scope,
            @Nullable String file,
            @Nullable Integer line,
            @Nullable Boolean approved,
            String description) {}
}
