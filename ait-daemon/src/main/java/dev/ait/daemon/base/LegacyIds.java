package dev.ait.daemon.base;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts the Python ait's ids, which have the form {@code ROOT:NONCE:ULID}. An imported record keeps only the ULID.
 */
public final class LegacyIds {
    /** In a repository that had no commits, ROOT is {@code unborn:DIGEST}. */
    private static final Pattern LEGACY = Pattern.compile("(?:[0-9A-Za-z]++:){2,3}([0-9A-Za-z]{26})");

    private LegacyIds() {}

    /** Returns the ULID of a legacy id, and any other text unchanged. */
    public static String current(String id) {
        Matcher legacy = LEGACY.matcher(id);
        return legacy.matches() ? legacy.group(1) : id;
    }
}
