package dev.ait.daemon.agent.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.SystemClock;
import dev.ait.schema.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Parses agents' JSON leniently, because it may be truncated and changes between their releases. */
public final class AgentPayloads {
    /** The fields of a hook's payload that name a file which an adapter reads. */
    public static final List<String> TRANSCRIPT_KEYS = List.of("transcript_path", "agent_transcript_path");

    private static final ObjectReader FIELDS =
            Json.mapper().reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private AgentPayloads() {}

    /** Parses a JSON object, keeping the fields that come before any damage. */
    public static JsonNode parse(String text) {
        ObjectNode root = Json.object();
        try (JsonParser parser = Json.mapper().createParser(text.startsWith("\ufeff") ? text.substring(1) : text)) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                readFields(parser, root);
            }
        } catch (IOException cutShort) {
            // The fields before the damage still say what happened.
        }
        return root;
    }

    /** The value of the first of these fields that holds a non-empty string. */
    public static @Nullable String text(JsonNode node, String... fields) {
        return Arrays.stream(fields)
                .map(field -> node.path(field).textValue())
                .filter(text -> text != null && !text.isEmpty())
                .findFirst()
                .orElse(null);
    }

    /** Parses a JSON object that may have comments and trailing commas. */
    public static Optional<ObjectNode> lenientObject(String text) {
        try {
            JsonNode read = Json.mapper()
                    .reader()
                    .withFeatures(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                    .readTree(text);
            return read instanceof ObjectNode object ? Optional.of(object) : Optional.empty();
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    /** The timestamp of a transcript line, or the current time if it has none. */
    public static Instant time(JsonNode line) {
        try {
            return Instant.parse(line.path("timestamp").asText());
        } catch (DateTimeParseException e) {
            return SystemClock.now();
        }
    }

    /** Returns null for a cost of zero, which agents report when they do not know a model's price. */
    public static @Nullable Double cost(JsonNode node) {
        return node.path("cost").asDouble() > 0 ? node.path("cost").asDouble() : null;
    }

    /** The directory that a hook's relative paths are resolved against. */
    public static Optional<Path> directory(JsonNode payload, String hookDirectory) {
        try {
            return Optional.of(
                    Path.of(hookDirectory).resolve(payload.path("cwd").asText()).normalize());
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    public static List<Path> jsonLinesIn(Path directory) {
        return Files.isDirectory(directory)
                ? Disk.list(directory).stream()
                        .filter(file -> file.toString().endsWith(".jsonl"))
                        .toList()
                : List.of();
    }

    public static String tail(Path file, int bytes) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, Files.size(file) - bytes));
            return new String(in.readNBytes(bytes), UTF_8);
        }
    }

    /** Parses only the lines of a JSON Lines file that contain one of the markers, and passes them to the reader. */
    public static void scan(Path file, Set<String> markers, Consumer<JsonNode> reader) throws IOException {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (markers.stream().anyMatch(line::contains)) {
                    reader.accept(parse(line));
                }
            }
        }
    }

    private static void readFields(JsonParser parser, ObjectNode into) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                readFields(parser, into.putObject(name));
            } else {
                into.set(name, FIELDS.readTree(parser));
            }
        }
    }

    /** Builds the hook reply that adds text to the model's context, in the format that several agents share. */
    public static String contextReply(String event, String text) {
        ObjectNode reply = Json.object();
        reply.putObject("hookSpecificOutput").put("hookEventName", event).put("additionalContext", text);
        return Json.compact(reply);
    }
}
