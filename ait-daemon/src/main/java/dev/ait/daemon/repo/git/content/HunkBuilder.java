package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;

/** Collects the lines of one hunk, and finds those of them that were only reformatted. */
final class HunkBuilder {
    /** How far ahead a reformatted line is looked for. */
    private static final int MAX_SKIPPED = 200;

    private final int formerStart;
    private final int start;
    private final FileFingerprints removed = new FileFingerprints();
    private final FileFingerprints added = new FileFingerprints();
    private final List<String> removedText = new ArrayList<>();
    private final List<String> addedText = new ArrayList<>();

    HunkBuilder(int formerStart, int start) {
        this.formerStart = formerStart;
        this.start = start;
    }

    void remove(byte[] bytes, int from, int to) {
        removedText.add(new String(removed.add(bytes, from, to), ISO_8859_1));
    }

    void add(byte[] bytes, int from, int to) {
        addedText.add(new String(added.add(bytes, from, to), ISO_8859_1));
    }

    FileDiff.Hunk build() {
        boolean rewrapped =
                !removedText.isEmpty() && String.join("", removedText).equals(String.join("", addedText));
        return new FileDiff.Hunk(
                formerStart,
                removed,
                start,
                added,
                rewrapped ? spans(removedText, 0, addedText) : List.of(),
                rewrapped || removedText.isEmpty() ? List.of() : restyled());
    }

    private List<FileDiff.Span> restyled() {
        List<String> old = removedText.stream().map(TextLines::loose).toList();
        List<String> fresh = addedText.stream().map(TextLines::loose).toList();
        List<String> oldBare = withoutParentheses(old);
        List<String> freshBare = withoutParentheses(fresh);
        List<FileDiff.Span> spans = new ArrayList<>();
        int next = 0;
        while (spans.size() < fresh.size()) {
            int first = spans.size();
            // A lone bracket is the same line only if it is the next.
            int last = Math.min(old.size(), next + (added.letters(first, 1) == 0 ? 1 : MAX_SKIPPED));
            for (int from = next; from < last && spans.size() == first; from++) {
                List<FileDiff.Span> same = sameText(old, from, fresh, first);
                if (same.isEmpty()) {
                    // Formatters add and drop parentheses only when they break or join lines.
                    same = sameText(oldBare, from, freshBare, first);
                    same = same.isEmpty() || same.get(same.size() - 1).to() - from == same.size() ? List.of() : same;
                }
                if (same.isEmpty() && movesBrace(old, from, fresh, first)) {
                    same = List.of(new FileDiff.Span(from, from + 1));
                }
                spans.addAll(same);
                next = same.isEmpty() ? next : same.get(same.size() - 1).to();
            }
            if (spans.size() == first) {
                spans.add(new FileDiff.Span(0, 0));
            }
        }
        return spans.stream().allMatch(FileDiff.Span::isEmpty) ? List.of() : spans;
    }

    /** Whether an opening brace has moved to or from a line of its own, past a comment at the end of the line. */
    private static boolean movesBrace(List<String> old, int from, List<String> fresh, int first) {
        return (isBrace(fresh, first + 1) && isWithBrace(old.get(from), fresh.get(first)))
                || (isBrace(old, from + 1) && isWithBrace(fresh.get(first), old.get(from)));
    }

    private static boolean isBrace(List<String> lines, int index) {
        return index < lines.size() && lines.get(index).equals("{");
    }

    private static boolean isWithBrace(String longer, String line) {
        return !line.isEmpty()
                && longer.length() == line.length() + 1
                && longer.replace("{", "").equals(line.replace("{", ""));
    }

    private static List<String> withoutParentheses(List<String> lines) {
        return lines.stream()
                .map(line -> line.replace("(", "").replace(")", ""))
                .toList();
    }

    private static List<FileDiff.Span> sameText(List<String> old, int from, List<String> fresh, int first) {
        int end = endOfSameText(old, from, fresh, first);
        return end == first ? List.of() : spans(old, from, fresh.subList(first, end));
    }

    /** The end of the fewest fresh lines from {@code first} on that have the text of whole old lines, or else {@code first}. */
    private static int endOfSameText(List<String> old, int from, List<String> fresh, int first) {
        String one = old.get(from);
        String other = fresh.get(first);
        if (one.isEmpty() || other.isEmpty()) {
            return first;
        }
        int oldEnd = from + 1;
        int end = first + 1;
        while (!one.equals(other)) {
            if (one.startsWith(other) && end < fresh.size()) {
                one = one.substring(other.length());
                other = fresh.get(end++);
            } else if (other.startsWith(one) && oldEnd < old.size()) {
                other = other.substring(one.length());
                one = old.get(oldEnd++);
            } else {
                return first;
            }
        }
        return end;
    }

    /** For each fresh line, the old lines that held its text. Those start at {@code from}. */
    private static List<FileDiff.Span> spans(List<String> old, int from, List<String> fresh) {
        List<FileDiff.Span> spans = new ArrayList<>();
        int line = from;
        int used = 0;
        for (String text : fresh) {
            while (!text.isEmpty() && used == old.get(line).length()) {
                line++;
                used = 0;
            }
            int first = line;
            used += text.length();
            while (used > old.get(line).length()) {
                used -= old.get(line++).length();
            }
            spans.add(new FileDiff.Span(first, text.isEmpty() ? first : line + 1));
        }
        return spans;
    }
}
