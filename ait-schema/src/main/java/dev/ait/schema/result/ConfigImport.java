package dev.ait.schema.result;

import java.util.List;

/** The result of {@code ait config import}. */
public record ConfigImport(
        String file, boolean written, List<String> sources, List<Carried> carried, List<Skipped> skipped) {
    /** A setting that was added, with its value as TOML. */
    public record Carried(String source, String key, String value) {}

    /** A setting that was not imported, under the other tool's name for it. */
    public record Skipped(String source, String key, String reason) {}
}
