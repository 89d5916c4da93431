package dev.ait.daemon.repo.git.content;

import dev.ait.schema.ByteStrings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The lines of a text file, each with its line end. Indexes start at 0. */
public final class TextLines {
    private static final int BINARY_PROBE = 8000;

    private final List<String> lines;

    /** Lines that replaced others. The ends are exclusive. */
    public record Hunk(int formerStart, int formerEnd, int start, int end) {}

    public TextLines(List<String> lines) {
        this.lines = lines;
    }

    /** Returns empty for a binary file. */
    public static Optional<TextLines> of(byte[] content) {
        if (IntStream.range(0, Math.min(content.length, BINARY_PROBE)).anyMatch(i -> content[i] == 0)) {
            return Optional.empty();
        }
        String text = ByteStrings.decode(content);
        List<String> lines = new ArrayList<>();
        for (int start = 0; start < text.length(); ) {
            int end = text.indexOf('\n', start) + 1;
            lines.add(text.substring(start, end == 0 ? text.length() : end));
            start += lines.get(lines.size() - 1).length();
        }
        return Optional.of(new TextLines(lines));
    }

    /** Whether formatters add, drop or exchange this character: white space, quotes and separators. */
    static boolean isStyle(int character) {
        return " \t\r\n'\"`,;".indexOf(character) >= 0;
    }

    /** The text without the characters that formatters change. */
    public static String loose(String text) {
        StringBuilder kept = new StringBuilder(text.length());
        text.chars().filter(c -> !isStyle(c)).forEach(c -> kept.append((char) c));
        return kept.toString();
    }

    public int size() {
        return lines.size();
    }

    public String line(int index) {
        return lines.get(index);
    }

    /** Joins lines, and adds the line end to one that was the last of another version. */
    public String text(int from, int to) {
        StringBuilder text = new StringBuilder();
        for (int i = from; i < to; i++) {
            text.append(lines.get(i)).append(i + 1 < to && !lines.get(i).endsWith("\n") ? "\n" : "");
        }
        return text.toString();
    }

    /** How another version differs from this one. The line feed at the end of the file does not count. */
    public List<Hunk> diff(TextLines after) {
        return diff(after, line -> line.endsWith("\n") ? line.substring(0, line.length() - 1) : line);
    }

    /** As {@link #diff(TextLines)}, where lines are equal if their keys are. */
    public List<Hunk> diff(TextLines after, UnaryOperator<String> key) {
        Map<String, Integer> ids = new HashMap<>();
        ToIntFunction<String> id = line -> ids.computeIfAbsent(key.apply(line), unseen -> ids.size());
        return LineMap.differences(
                lines.stream().mapToInt(id).toArray(),
                after.lines.stream().mapToInt(id).toArray());
    }
}
