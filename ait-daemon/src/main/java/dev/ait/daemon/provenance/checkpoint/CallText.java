package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.repo.git.content.TextLines;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The text that a tool call was given, as evidence of which lines it wrote. White space and quotes mostly do not count. */
final class CallText {
    static final CallText NONE = new CallText(List.of(), List.of(), false);

    /** A line with fewer characters turns up in any text by chance. */
    private static final int TELLING = 4;

    private static final Pattern SPACE = Pattern.compile("\\s+");

    private final List<String> written;
    private final List<String> replaced;
    private final boolean presumed;

    private CallText(List<String> written, List<String> replaced, boolean presumed) {
        this.written = written;
        this.replaced = replaced;
        this.presumed = presumed;
    }

    /** For an edit whose file was checkpointed just before it: a line is the edit's unless the text rules that out. */
    static CallText ofEdit(ToolInput input) {
        return new CallText(input.written(), List.of(), true);
    }

    /** For an edit whose file may have had other changes before it. */
    static CallText ofLateEdit(ToolInput input) {
        return new CallText(input.written(), input.replaced(), false);
    }

    static CallText ofCommand(List<String> text) {
        return new CallText(text, List.of(), false);
    }

    boolean isEmpty() {
        return written.isEmpty();
    }

    /**
     * Which of the lines that changed are the call's: the indexes of those of the added lines that its text has. Empty if
     * the text says nothing about this file.
     */
    BitSet linesIn(TextLines before, TextLines after, List<TextLines.Hunk> hunks) {
        BitSet shown = new BitSet();
        String all = TextLines.loose(String.join("", written));
        if (presumed && (written.stream().anyMatch(String::isBlank) || !hasAnyWhole(after))) {
            return shown;
        }
        Set<String> lines = looseLines(written).collect(Collectors.toSet());
        Set<String> old = looseLines(replaced).collect(Collectors.toSet());
        List<String> edges =
                edges(TextLines::loose).filter(edge -> !old.contains(edge)).toList();
        Predicate<String> isGivenExactly = exactMatcher();
        for (TextLines.Hunk hunk : hunks) {
            String removed = presumed ? TextLines.loose(before.text(hunk.formerStart(), hunk.formerEnd())) : "";
            Set<String> removedLines = presumed
                    ? looseLines(List.of(before.text(hunk.formerStart(), hunk.formerEnd())))
                            .collect(Collectors.toSet())
                    : Set.of();
            IntPredicate inText = index -> {
                String line = TextLines.loose(after.line(index));
                // A formatter may run before the edit is reported, and restyle the rest of the file.
                if (line.length() >= TELLING && removedLines.contains(line)) {
                    return isGivenExactly.test(after.line(index));
                }
                return (line.length() < TELLING || !old.contains(line))
                        && (lines.contains(line)
                                || all.contains(line)
                                || removed.contains(line)
                                || edges.stream().anyMatch(line::contains));
            };
            IntPredicate telling = index -> TextLines.loose(after.line(index)).length() >= TELLING;
            // A short line goes with the telling line before it, or else with the first.
            boolean ours = IntStream.range(hunk.start(), hunk.end())
                    .filter(telling)
                    .mapToObj(inText::test)
                    .findFirst()
                    .orElseGet(() -> presumed
                            || IntStream.range(hunk.start(), hunk.end())
                                    .mapToObj(index -> TextLines.loose(after.line(index)))
                                    .allMatch(line -> lines.contains(line) && !old.contains(line)));
            for (int index = hunk.start(); index < hunk.end(); index++) {
                boolean found = inText.test(index);
                ours = telling.test(index) ? found : ours;
                shown.set(index, found && ours);
            }
        }
        return shown;
    }

    /** Whether the file has one of the texts as it was given, which it has not if the tool encodes its input. */
    private boolean hasAnyWhole(TextLines file) {
        String content = TextLines.loose(file.text(0, file.size()));
        return written.stream()
                .map(TextLines::loose)
                .anyMatch(text -> text.length() >= TELLING && content.contains(text));
    }

    /** Tests whether the text has a line with the same quotes and separators, or a part of it at an edge. */
    private Predicate<String> exactMatcher() {
        Set<String> lines = written.stream()
                .flatMap(String::lines)
                .map(CallText::withoutSpace)
                .collect(Collectors.toSet());
        List<String> edges = edges(CallText::withoutSpace)
                .filter(edge ->
                        edge.length() >= TELLING || !TextLines.loose(edge).equals(edge))
                .toList();
        return line -> lines.contains(withoutSpace(line)) || edges.stream().anyMatch(withoutSpace(line)::contains);
    }

    private static String withoutSpace(String text) {
        return SPACE.matcher(text).replaceAll("");
    }

    /** The first and last line of each text, which may be only a part of a line in the file. */
    private Stream<String> edges(UnaryOperator<String> form) {
        return written.stream()
                .map(text -> text.lines().map(form).toList())
                .filter(lines -> !lines.isEmpty())
                .flatMap(lines -> Stream.of(lines.get(0), lines.get(lines.size() - 1)))
                .filter(edge -> edge.length() >= (presumed ? 1 : 2 * TELLING));
    }

    private static Stream<String> looseLines(List<String> texts) {
        return texts.stream().flatMap(String::lines).map(TextLines::loose);
    }
}
