package dev.ait.daemon.provenance.note;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.base.Ids;
import dev.ait.schema.Json;
import dev.ait.schema.result.Blame;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes git-ai's notes, {@code authorship/3.0.0}: attestations, a line of three dashes, then JSON. */
public final class GitAiFormat {
    public static final String REF = "refs/notes/ai";
    private static final String SCHEMA = "authorship/3.0.0";
    private static final String DIVIDER = "---";
    private static final String ATTEMPT_ATTRIBUTE = "ait.attempt";
    private static final int ID_DIGITS = 14;
    private static final Pattern PLAIN_PATH = Pattern.compile("(?!\"|---$)\\P{javaWhitespace}+");
    private static final Pattern RANGE = Pattern.compile("([0-9]{1,9})(?:-([0-9]{1,9}))?");

    /** A parsed note. {@code attestations} has each path's entries in order, each a key, a space and line ranges. */
    private record Parts(Map<String, List<String>> attestations, ObjectNode metadata) {}

    private GitAiFormat() {}

    /** Returns the sources by path, or empty if the text is not a git-ai note. */
    public static Optional<Map<String, FileSources>> read(String text) {
        return split(text).map(parts -> {
            Map<String, FileSources> files = new LinkedHashMap<>();
            parts.attestations().forEach((path, entries) -> {
                FileSources authors = new FileSources();
                // Where entries overlap, the later one wins.
                entries.forEach(entry -> readEntry(entry, parts.metadata(), authors));
                files.put(path, authors);
            });
            return files;
        });
    }

    /**
     * Returns the text of a git-ai note with ait's attribution added for the lines that it does not cover yet.
     *
     * @param present the commit's existing git-ai note, if any
     * @param person the commit's author, as {@code Name <email>}
     * @return empty if there is nothing to add, or if the existing note cannot be read
     */
    public static Optional<String> write(CommitNote note, @Nullable String present, String person) {
        ObjectNode fresh = Json.object().put("schema_version", SCHEMA).put("base_commit_sha", note.commit());
        Parts parts = present == null
                ? new Parts(new LinkedHashMap<>(), fresh)
                : split(present).orElse(null);
        if (parts == null) {
            return Optional.empty();
        }
        Map<String, FileSources> known =
                present == null ? Map.of() : read(present).orElseThrow();
        boolean grew = false;
        // git-ai fails to read a note without this table.
        table(parts.metadata(), "prompts");
        for (CommitNote.File file : note.files()) {
            if (file.path().contains("\n")
                    || file.path().equals(DIVIDER)
                    || file.path().startsWith("\"")) {
                continue;
            }
            FileSources missing = file.authors().map(source -> source.isKnown() ? source : null);
            known.getOrDefault(file.path(), new FileSources())
                    .ranges()
                    .forEach(range -> missing.set(range.from(), range.to(), null));
            Map<String, StringJoiner> entries = new LinkedHashMap<>();
            for (FileSources.Range range : missing.ranges()) {
                entries.computeIfAbsent(key(range.source(), parts.metadata(), person), key -> new StringJoiner(","))
                        .add(
                                range.to() - range.from() == 1
                                        ? String.valueOf(range.to())
                                        : (range.from() + 1) + "-" + range.to());
            }
            entries.forEach((key, ranges) -> parts.attestations()
                    .computeIfAbsent(file.path(), path -> new ArrayList<>())
                    .add(key + " " + ranges));
            grew |= !entries.isEmpty();
        }
        if (!grew) {
            return Optional.empty();
        }
        StringBuilder text = new StringBuilder();
        parts.attestations().forEach((path, entries) -> {
            text.append(PLAIN_PATH.matcher(path).matches() ? path : '"' + path + '"')
                    .append('\n');
            entries.forEach(entry -> text.append("  ").append(entry).append('\n'));
        });
        // A name that is not valid Unicode can be read but not written back. The existing note is then kept.
        return Optional.of(text + DIVIDER + "\n" + Json.pretty(parts.metadata()) + "\n")
                .filter(written -> split(written).isPresent());
    }

    private static Optional<Parts> split(String text) {
        Map<String, List<String>> attestations = new LinkedHashMap<>();
        List<String> entries = new ArrayList<>();
        for (int at = 0, end = text.indexOf('\n'); end >= 0; at = end + 1, end = text.indexOf('\n', at)) {
            String line = text.substring(at, end).stripTrailing();
            if (line.equals(DIVIDER)) {
                return metadata(text.substring(end + 1)).map(metadata -> new Parts(attestations, metadata));
            }
            if (line.startsWith("  ")) {
                entries.add(line.strip());
            } else if (!line.isEmpty()) {
                boolean quoted = line.length() > 1 && line.startsWith("\"") && line.endsWith("\"");
                entries = attestations.computeIfAbsent(
                        quoted ? line.substring(1, line.length() - 1) : line, path -> new ArrayList<>());
            }
        }
        return Optional.empty();
    }

    private static Optional<ObjectNode> metadata(String json) {
        try {
            return Json.mapper().readTree(json) instanceof ObjectNode object
                            && object.path("schema_version").asText().startsWith("authorship/3.")
                    ? Optional.of(object)
                    : Optional.empty();
        } catch (JsonProcessingException damaged) {
            return Optional.empty();
        }
    }

    private static void readEntry(String entry, JsonNode metadata, FileSources authors) {
        String[] halves = entry.split(" ", 2);
        LineSource source = source(halves[0], metadata);
        for (String part : halves.length < 2 ? new String[0] : halves[1].split(",", -1)) {
            Matcher range = RANGE.matcher(part.strip());
            if (range.matches()) {
                int first = Math.max(1, Integer.parseInt(range.group(1)));
                int last = Integer.parseInt(requireNonNullElse(range.group(2), range.group(1)));
                authors.set(first - 1, Math.min(last, FileSources.MAX_LINES), source);
            }
        }
    }

    /**
     * The record for a key in the older format may be in another commit's note. Even without the record, the key shows
     * that an agent wrote the lines.
     */
    private static LineSource source(String key, JsonNode metadata) {
        if (key.startsWith("h_") || key.equals("human")) {
            return LineSource.imported(Blame.Origin.HUMAN, null, null, null);
        }
        JsonNode agent = (key.startsWith("s_")
                        ? metadata.path("sessions").path(key.split("::", 2)[0])
                        : metadata.path("prompts").path(key))
                .path("agent_id");
        String model = agent.path("model").asText("");
        return LineSource.imported(
                        Blame.Origin.AGENT,
                        agent.path("tool").textValue(),
                        model.isEmpty() || model.equals("unknown") ? null : model,
                        agent.path("id").textValue())
                .mapText(CommitNoteFormat::label, CommitNoteFormat::label);
    }

    /** Returns the source's key, and adds the key's record to the metadata. */
    private static String key(LineSource source, ObjectNode metadata, String person) {
        if (source.origin() != Blame.Origin.AGENT) {
            String key = "h_" + id(person);
            table(metadata, "humans").putObject(key).put("author", person);
            return key;
        }
        String tool = requireNonNullElse(source.agentId(), "unknown").split(":", 2)[0];
        String conversation = requireNonNullElse(source.attemptId(), "unknown");
        String key = "s_" + id(tool + ":" + conversation);
        ObjectNode session = table(metadata, "sessions").putObject(key);
        session.putObject("agent_id")
                .put("tool", tool)
                .put("id", conversation)
                .put("model", requireNonNullElse(source.model(), "unknown"));
        session.put("human_author", person).putObject("custom_attributes").put(ATTEMPT_ATTRIBUTE, conversation);
        return key + "::t_" + id(conversation + ":" + source.callId());
    }

    private static ObjectNode table(ObjectNode metadata, String name) {
        return metadata.get(name) instanceof ObjectNode table ? table : metadata.putObject(name);
    }

    private static String id(String text) {
        return Ids.sha256(text).substring(0, ID_DIGITS);
    }
}
