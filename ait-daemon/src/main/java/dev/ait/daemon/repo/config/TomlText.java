package dev.ait.daemon.repo.config;

import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;

/** Parses TOML with errors that name the line, and formats values as TOML. */
public final class TomlText {
    private TomlText() {}

    public static TomlParseResult parse(Path file, String text) {
        TomlParseResult toml;
        try {
            toml = Toml.parse(text);
        } catch (StackOverflowError e) {
            throw TextFiles.problem(file, 1, "the file is nested too deeply");
        }
        if (toml.hasErrors()) {
            TomlParseError first = toml.errors().get(0);
            throw TextFiles.problem(
                            file,
                            first.position().line(),
                            "this is not valid TOML: " + Texts.clip(String.valueOf(first.getMessage()), 200))
                    .hint("correct that line; ait leaves the file as it is");
        }
        return toml;
    }

    public static String value(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(TomlText::value).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Map<?, ?> table) {
            return table.isEmpty()
                    ? "{}"
                    : table.entrySet().stream()
                            .map(entry -> Toml.joinKeyPath(
                                            List.of(entry.getKey().toString())) + " = " + value(entry.getValue()))
                            .collect(Collectors.joining(", ", "{ ", " }"));
        }
        // A JSON scalar is also valid TOML.
        return Json.compact(value);
    }
}
