package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.config.TomlText;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.stream.Collectors;

/** Reads TOML, JSON and YAML files as JSON trees. */
final class ForeignFiles {
    private ForeignFiles() {}

    static JsonNode read(Path file) {
        String text = TextFiles.require(file).text();
        String name = file.toString();
        String language = name.endsWith(".json") ? "JSON" : "YAML";
        JsonNode tree;
        try {
            if (name.endsWith(".toml")) {
                tree = Json.mapper().readTree(TomlText.parse(file, text).toJson());
            } else {
                tree = (language.equals("JSON") ? Json.mapper() : new YAMLMapper())
                        .reader()
                        .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                        .readTree(text);
            }
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
            throw TextFiles.problem(
                    file, line, "this is not valid %s: %s".formatted(language, Texts.clip(cause(e), 200)));
        }
        if (tree.isMissingNode() || tree.isNull()) {
            return Json.object();
        }
        if (!tree.isObject()) {
            throw TextFiles.problem(file, 1, "expected keys with values");
        }
        return tree;
    }

    /** The parser's message, without the indented excerpts that the YAML parser puts between its sentences. */
    private static String cause(JsonProcessingException e) {
        return e.getOriginalMessage()
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith(" "))
                .collect(Collectors.joining(", "));
    }
}
