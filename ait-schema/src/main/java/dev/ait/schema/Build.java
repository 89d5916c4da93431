package dev.ait.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** A build of ait, written {@code VERSION+TIMESTAMP}. */
public record Build(String text) {
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");
    private static final Build CURRENT = load();

    public static Build current() {
        return CURRENT;
    }

    public String version() {
        return text.split("\\+", 2)[0];
    }

    /** Compares the version numbers, ignoring a suffix such as {@code -rc1}, and then the build times. */
    public boolean isNewerThan(Build other) {
        int order = Arrays.compare(release(), other.release());
        return (order != 0 ? order : Arrays.compare(time(), other.time())) > 0;
    }

    private long[] release() {
        return numbers(version().split("-", 2)[0]);
    }

    private long[] time() {
        return numbers(text.substring(version().length()));
    }

    private static long[] numbers(String part) {
        return NUMBER.matcher(part)
                .results()
                .mapToLong(number -> Long.parseLong(number.group()))
                .toArray();
    }

    private static Build load() {
        try (InputStream in = requireNonNull(Build.class.getResourceAsStream("build"))) {
            return new Build(new String(in.readAllBytes(), UTF_8).strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
