package dev.ait.daemon.provenance.note;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reads and writes the text of a note on {@code refs/notes/ait}, as docs/internals/provenance.md describes it. The text
 * that it reads is untrusted.
 */
public final class CommitNoteFormat {
    public static final int VERSION = 1;
    public static final int MAX_PROMPT = 4000;
    private static final int MAX_LABEL = 300;
    private static final int HASH_DIGITS = 8;
    private static final HexFormat HEX = HexFormat.of();

    private CommitNoteFormat() {}

    public static String write(CommitNote note) {
        ObjectNode root = Json.object().put("version", VERSION).put("commit", note.commit());
        if (note.attemptId() != null) {
            root.put("attempt_id", note.attemptId());
        }
        root.put("authored", note.authored()).put("subject", HEX.toHexDigits(note.subject()));
        Map<LineSource, Integer> sources = new LinkedHashMap<>();
        ArrayNode files = root.arrayNode();
        for (CommitNote.File file : note.files()) {
            ObjectNode entry = files.addObject().put("path", file.path());
            writeLines(file.authors(), entry.putArray("lines"), sources);
            if (!file.corrections().isEmpty()) {
                writeLines(file.corrections(), entry.putArray("corrections"), sources);
            }
            if (!file.earlier().isEmpty()) {
                writeLines(file.earlier(), entry.putArray("earlier"), sources);
            }
            writePrints(file.prints(), entry.putArray("prints"));
        }
        root.set("sources", Json.mapper().valueToTree(sources.keySet()));
        root.set("files", files);
        return Json.compact(root) + "\n";
    }

    /**
     * Returns the best valid note on this commit among the text's lines, or empty if there is none. There can be
     * several, or notes on other commits, because git concatenates notes and copies them in a rebase.
     */
    public static Optional<CommitNote> read(String commit, String text) {
        return text.lines().flatMap(line -> readLine(commit, line).stream()).max(CommitNote.BY_QUALITY);
    }

    /** Whether a later release of ait wrote the note. This release must not overwrite such a note. */
    public static boolean isNewer(String text) {
        try {
            return Json.mapper().readTree(Texts.firstLine(text)).path("version").asInt() > VERSION;
        } catch (JsonProcessingException damaged) {
            return false;
        }
    }

    private static void writeLines(FileSources authors, ArrayNode ranges, Map<LineSource, Integer> sources) {
        for (FileSources.Range range : authors.ranges()) {
            sources.putIfAbsent(range.source(), sources.size());
            ranges.addArray().add(range.from() + 1).add(range.to()).add(sources.get(range.source()));
        }
    }

    private static void writePrints(LineFingerprints prints, ArrayNode regions) {
        for (int index = 0; index < prints.lines.length; ) {
            ArrayNode region = regions.addArray().add(prints.lines[index] + 1);
            StringBuilder digits = new StringBuilder();
            do {
                digits.append(HEX.toHexDigits(prints.hashes[index++]));
            } while (index < prints.lines.length && !prints.startsRegion(index));
            region.add(digits.toString());
        }
    }

    private static Optional<CommitNote> readLine(String commit, String line) {
        try {
            JsonNode root = Json.mapper().readTree(line);
            if (root.path("version").asInt() != VERSION
                    || !root.path("commit").asText().equals(commit)) {
                return Optional.empty();
            }
            List<LineSource> sources = new ArrayList<>();
            for (JsonNode entry : root.path("sources")) {
                require(entry.path("origin").isTextual()
                        && entry.path("evidence").isTextual());
                sources.add(Json.mapper()
                        .treeToValue(entry, LineSource.class)
                        .mapText(CommitNoteFormat::label, prompt -> Texts.clip(prompt, MAX_PROMPT)));
            }
            List<CommitNote.File> files = new ArrayList<>();
            for (JsonNode entry : root.path("files")) {
                String path = entry.path("path").asText();
                require(isPath(path));
                FileSources authors = readLines(entry.path("lines"), sources);
                FileSources corrections = readLines(entry.path("corrections"), sources);
                FileSources earlier = readLines(entry.path("earlier"), sources);
                LineFingerprints prints = readPrints(entry.path("prints"), List.of(authors, corrections, earlier));
                files.add(new CommitNote.File(path, authors, corrections, earlier, prints));
            }
            return Optional.of(new CommitNote(
                    commit,
                    root.path("attempt_id").textValue(),
                    root.path("authored").asLong(),
                    HexFormat.fromHexDigits(root.path("subject").asText()),
                    files));
        } catch (JsonProcessingException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    /** Whether the path is valid in a git tree. */
    static boolean isPath(String path) {
        return path.indexOf(0) < 0
                && Arrays.stream(path.split("/", -1))
                        .noneMatch(part -> part.isEmpty() || part.equals(".") || part.equals(".."));
    }

    static String label(String text) {
        return Texts.clip(text, MAX_LABEL).replace('\n', ' ');
    }

    private static FileSources readLines(JsonNode ranges, List<LineSource> sources) {
        FileSources authors = new FileSources();
        for (JsonNode range : ranges) {
            int first = range.path(0).asInt();
            int last = range.path(1).asInt();
            int source = range.path(2).asInt(-1);
            require(first > 0
                    && first <= last
                    && last <= FileSources.MAX_LINES
                    && source >= 0
                    && source < sources.size());
            authors.set(first - 1, last, sources.get(source));
        }
        return authors;
    }

    private static LineFingerprints readPrints(JsonNode regions, List<FileSources> owners) {
        IntStream.Builder lines = IntStream.builder();
        IntStream.Builder hashes = IntStream.builder();
        int next = 0;
        for (JsonNode region : regions) {
            int first = region.path(0).asInt();
            String digits = region.path(1).asText();
            require(first > next && first <= FileSources.MAX_LINES && digits.length() % HASH_DIGITS == 0);
            next = first - 1;
            for (int at = 0; at < digits.length(); at += HASH_DIGITS) {
                lines.add(next++);
                hashes.add(HexFormat.fromHexDigits(digits, at, at + HASH_DIGITS));
            }
        }
        return new LineFingerprints(
                lines.build().toArray(),
                hashes.build().toArray(),
                line -> owners.stream().anyMatch(some -> some.get(line) != null));
    }

    private static void require(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException("a malformed note");
        }
    }
}
