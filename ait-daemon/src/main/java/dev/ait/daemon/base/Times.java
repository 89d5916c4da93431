package dev.ait.daemon.base;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as they are stored and printed: RFC 3339, in UTC, to the second. */
public final class Times {
    private static final Pattern IN_UTC =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{3})?(?:Z|\\+00:00)");

    private Times() {}

    public static String now(Clock clock) {
        return text(clock.instant());
    }

    /**
     * Parses a time with any offset. The usual UTC form is parsed by hand, because the general parser takes longer than
     * storing an event.
     */
    public static Instant parse(String text) {
        Matcher usual = IN_UTC.matcher(text);
        if (!usual.matches()) {
            return OffsetDateTime.parse(text).toInstant();
        }
        return LocalDateTime.of(
                        number(text, 0, 4),
                        number(text, 5, 7),
                        number(text, 8, 10),
                        number(text, 11, 13),
                        number(text, 14, 16),
                        number(text, 17, 19))
                .toInstant(ZoneOffset.UTC)
                .plusMillis(usual.start(1) < 0 ? 0 : number(text, 20, 23));
    }

    public static String text(Instant instant) {
        return instant.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private static int number(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }
}
