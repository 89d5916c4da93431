package dev.ait.daemon.repo.config;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * The values that a key accepts.
 *
 * @param expected completes the message "must be …"
 * @param reader converts a TOML value, or returns empty if it is not acceptable
 * @param paths extracts the paths in a value, which in a project's file must stay inside the repository
 */
public record ValueType<T>(String expected, Function<Object, Optional<T>> reader, Function<T, List<String>> paths) {
    private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    public static final ValueType<String> TEXT = of("a string", ValueType::text);
    public static final ValueType<String> WORD =
            of("a string that does not start with '-'", raw -> text(raw).filter(text -> !text.startsWith("-")));
    public static final ValueType<Boolean> FLAG = of("true or false", raw -> as(Boolean.class, raw));
    public static final ValueType<Long> COUNT =
            of("a whole number, 0 or more", raw -> as(Long.class, raw).filter(number -> number >= 0));
    public static final ValueType<Double> AMOUNT = of(
            "a number, 0 or more",
            raw -> as(Number.class, raw)
                    .map(Number::doubleValue)
                    .filter(number -> Double.isFinite(number) && number >= 0));
    public static final ValueType<List<String>> ARGUMENTS =
            of("a list of arguments, such as [\"tool\", \"--flag\"]", ValueType::texts);
    /** A lone string counts as a list of one. */
    public static final ValueType<List<String>> TEXTS =
            of("a list of strings", raw -> text(raw).map(List::of).or(() -> texts(raw)));

    public static final ValueType<Map<String, String>> VARIABLES =
            of("a table of variables, such as { DEBUG = \"1\" }", ValueType::variables);
    public static final ValueType<String> PATH = new ValueType<>(
            "a path",
            raw -> text(raw).filter(text -> text.isEmpty() || !text.isBlank()),
            path -> path.isEmpty() ? List.of() : List.of(path));
    public static final ValueType<List<String>> INNER_PATHS = new ValueType<>(
            "a list of paths inside the repository",
            raw -> TEXTS.reader().apply(raw).filter(paths -> paths.stream().allMatch(ValueType::isInner)),
            paths -> paths);
    public static final ValueType<List<String>> PATTERNS = of(
            "a list of gitignore patterns, none with '..'",
            raw -> TEXTS.reader()
                    .apply(raw)
                    .filter(all -> all.stream().noneMatch(pattern -> ("/" + pattern + "/").contains("/../"))));

    public static ValueType<String> oneOf(String... words) {
        return of(
                Arrays.stream(words).collect(Collectors.joining("\", \"", "one of \"", "\"")),
                raw -> text(raw)
                        .map(text -> text.strip().toLowerCase(Locale.ROOT))
                        .filter(List.of(words)::contains));
    }

    /** A list of any of these words. */
    public static ValueType<List<String>> someOf(String... words) {
        return of(
                Arrays.stream(words).collect(Collectors.joining("\", \"", "a list of any of \"", "\"")),
                raw -> TEXTS.reader()
                        .apply(raw)
                        .map(all -> all.stream()
                                .map(text -> text.strip().toLowerCase(Locale.ROOT))
                                .toList())
                        .filter(List.of(words)::containsAll));
    }

    /** Whether a path, by its text alone, names something below the repository's root and outside git's directory. */
    static boolean isInner(String path) {
        List<String> parts = Arrays.stream(path.split("/"))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .toList();
        return !parts.isEmpty()
                && !path.startsWith("/")
                && !path.startsWith("~")
                && parts.stream().noneMatch(part -> part.equals("..") || part.equalsIgnoreCase(".git"));
    }

    private static <T> ValueType<T> of(String expected, Function<Object, Optional<T>> reader) {
        return new ValueType<>(expected, reader, value -> List.of());
    }

    private static <T> Optional<T> as(Class<T> type, Object raw) {
        return Optional.of(raw).filter(type::isInstance).map(type::cast);
    }

    private static Optional<String> text(Object raw) {
        return as(String.class, raw).filter(text -> text.indexOf('\0') < 0);
    }

    private static Optional<List<String>> texts(Object raw) {
        return as(TomlArray.class, raw)
                .map(TomlArray::toList)
                .filter(items -> items.stream().allMatch(item -> text(item).isPresent()))
                .map(items -> items.stream().map(String.class::cast).toList());
    }

    private static Optional<Map<String, String>> variables(Object raw) {
        if (!(raw instanceof TomlTable table)) {
            return Optional.empty();
        }
        Map<String, String> variables = new TreeMap<>();
        for (Map.Entry<String, Object> entry : table.entrySet()) {
            Object value = entry.getValue();
            boolean scalar = value instanceof Long
                    || value instanceof Boolean
                    || text(value).isPresent();
            if (!scalar || !VARIABLE.matcher(entry.getKey()).matches()) {
                return Optional.empty();
            }
            variables.put(entry.getKey(), value.toString());
        }
        return Optional.of(Collections.unmodifiableMap(variables));
    }
}
