package dev.ait.cli.render;

import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** Formats values for text output. */
public final class ValueText {
    private static final int SHORT_OID = 8;

    private ValueText() {}

    public static String shortOid(String oid) {
        return oid.substring(0, Math.min(SHORT_OID, oid.length()));
    }

    /** The verified status, or the reported status while that is pending. */
    public static StyledText status(Attempt attempt) {
        return status(attempt.verifiedStatus(), attempt.reportedStatus());
    }

    static StyledText status(VerifiedStatus verdict, ReportedStatus reported) {
        String verified = verdict.text();
        return switch (verdict) {
            case PENDING -> StyledText.yellow(reported.text());
            case SUCCEEDED -> StyledText.green(verified);
            case FAILED -> StyledText.red(verified);
            case PROMOTED -> StyledText.cyan(verified);
            case DISCARDED -> StyledText.dim(verified);
        };
    }

    public static String age(String time) {
        long minutes =
                Math.max(0, Duration.between(Instant.parse(time), Instant.now()).toMinutes());
        if (minutes < 60) {
            return minutes == 0 ? "now" : minutes + "m";
        }
        return minutes < 48 * 60 ? minutes / 60 + "h" : minutes / (24 * 60) + "d";
    }

    /** Makes a path relative if it is under the caller's directory. */
    public static String path(Path cwd, String path) {
        Path full = Path.of(path);
        return full.startsWith(cwd) && !full.equals(cwd) ? cwd.relativize(full).toString() : path;
    }

    public static String cost(double usd) {
        return String.format(Locale.ROOT, usd < 1 ? "$%.4f" : "$%.2f", usd);
    }

    public static String size(long bytes) {
        int unit = Math.min(3, (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
        return unit == 0
                ? bytes + " B"
                : String.format(Locale.ROOT, "%.1f %ciB", bytes / Math.pow(1024, unit), "KMG".charAt(unit - 1));
    }
}
