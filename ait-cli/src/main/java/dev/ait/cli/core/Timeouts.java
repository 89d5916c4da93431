package dev.ait.cli.core;

import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the value of a {@code --timeout} option. */
public final class Timeouts {
    private static final Pattern DURATION = Pattern.compile("(?:(\\d{1,5})h)?(?:(\\d{1,6})m)?(?:(\\d{1,8})s?)?");

    private Timeouts() {}

    public static Duration parse(String text) {
        Matcher parts = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
        long seconds = parts.matches()
                ? IntStream.rangeClosed(1, 3)
                        .mapToLong(i -> Long.parseLong(requireNonNullElse(parts.group(i), "0")))
                        .reduce(0, (sum, part) -> sum * 60 + part)
                : 0;
        if (seconds == 0) {
            throw new AitException(ErrorCode.USAGE, "'%s' is no time-out".formatted(text))
                    .hint("give one such as 90s, 20m or 1h30m");
        }
        return Duration.ofSeconds(seconds);
    }
}
