package dev.ait.daemon.report.query;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people type them: {@code 7d}, {@code 2 weeks ago}, {@code yesterday}, or a date. Days start in UTC. */
public final class RelativeTimes {
    private static final Pattern AGO = Pattern.compile(
            "(?:now ?)?-?([0-9]{1,5})[ .]?(s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?|w|weeks?|mo|months?|y|years?)(?:[ .]ago)?");
    private static final Map<Character, Duration> UNITS = Map.of(
            's', Duration.ofSeconds(1),
            'm', Duration.ofMinutes(1),
            'h', Duration.ofHours(1),
            'd', Duration.ofDays(1),
            'w', Duration.ofDays(7),
            'y', Duration.ofDays(365));
    private static final Duration MONTH = Duration.ofDays(30);

    private RelativeTimes() {}

    /** Parses a relative time, a date or an RFC 3339 timestamp, and throws for anything else. */
    public static Instant require(String text, Instant now) {
        try {
            return relative(text, now)
                    .orElseGet(() -> text.contains("T")
                            ? OffsetDateTime.parse(text).toInstant()
                            : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant());
        } catch (DateTimeParseException e) {
            throw new AitException(ErrorCode.USAGE, "'%s' is not a time".formatted(Texts.clip(text, 60)), e)
                    .hint("write it like 7d, \"2 weeks ago\", yesterday, 2026-03-01 or 2026-03-01T09:30:00Z");
        }
    }

    static Optional<Instant> relative(String text, Instant now) {
        String words = text.strip().toLowerCase(Locale.ROOT);
        Matcher ago = AGO.matcher(words);
        if (ago.matches()) {
            Duration unit = ago.group(2).startsWith("mo")
                    ? MONTH
                    : requireNonNull(UNITS.get(ago.group(2).charAt(0)));
            Instant then = now.minus(unit.multipliedBy(Long.parseLong(ago.group(1))));
            return Optional.of(then.isBefore(Instant.EPOCH) ? Instant.EPOCH : then);
        }
        return Optional.ofNullable(
                switch (words) {
                    case "now" -> now;
                    case "today" -> now.truncatedTo(ChronoUnit.DAYS);
                    case "yesterday" -> now.truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(1));
                    default -> null;
                });
    }
}
