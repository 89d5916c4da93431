package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.repo.git.content.TextLines;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every line that a file has had through some versions, in order, with whether the agent added or removed it. From that,
 * the agent's changes can be taken out however close to them a person has worked, where a merge would conflict.
 */
final class LineWeave {
    private List<Line> lines = new ArrayList<>();

    private static final class Line {
        private String text;
        private final boolean addedByAgent;
        private boolean present = true;

        /** If the agent removed the line, the lines that it put in its place. */
        private @Nullable List<Line> replacement;

        Line(String text, boolean addedByAgent) {
            this.text = text;
            this.addedByAgent = addedByAgent;
        }

        /** Whether the agent's removal still stands, as opposed to a later rewrite of that place by someone else. */
        boolean isRemovedByAgent() {
            return !present
                    && replacement != null
                    && (replacement.isEmpty()
                            || replacement.stream().anyMatch(line -> line.present || line.isRemovedByAgent()));
        }
    }

    /** Moves on to the next version. A line that someone else only reformats, or puts back, stays the same line. */
    void advance(TextLines next, boolean byAgent) {
        TextLines now = text(lines.stream().filter(line -> line.present));
        List<Line> woven = new ArrayList<>();
        Iterator<Line> old = lines.iterator();
        Deque<TextLines.Hunk> hunks = new ArrayDeque<>(byAgent ? now.diff(next) : now.diff(next, TextLines::loose));
        int at = 0;
        while (at < next.size() || !hunks.isEmpty()) {
            TextLines.Hunk hunk = !hunks.isEmpty() && hunks.element().start() == at ? hunks.remove() : null;
            int removing = hunk == null ? 0 : hunk.formerEnd() - hunk.formerStart();
            List<Line> gone = new ArrayList<>();
            List<Line> removed = new ArrayList<>();
            Line kept = null;
            while (kept == null && old.hasNext()) {
                Line line = old.next();
                if (line.present && removed.size() == removing) {
                    kept = line;
                } else {
                    gone.add(line);
                    Optional.of(line).filter(each -> each.present).ifPresent(removed::add);
                }
            }
            int end = hunk == null ? at : hunk.end();
            woven.addAll(replace(
                    gone, removed, IntStream.range(at, end).mapToObj(next::line).toList(), byAgent));
            at = end;
            if (kept != null) {
                kept.text = next.line(at++);
                woven.add(kept);
            }
        }
        old.forEachRemaining(woven::add);
        lines = woven;
    }

    /** The last version, without the lines that the agent added and with those that it removed. */
    String withoutAgent() {
        TextLines kept =
                text(lines.stream().filter(line -> !line.addedByAgent && (line.present || line.isRemovedByAgent())));
        return kept.text(0, kept.size());
    }

    /** Weaves added lines into the stretch between two unchanged ones. {@code removed} are those that were present. */
    private static List<Line> replace(List<Line> stretch, List<Line> removed, List<String> added, boolean byAgent) {
        removed.forEach(line -> line.present = false);
        List<Line> woven = new ArrayList<>(stretch);
        if (byAgent) {
            List<Line> own = added.stream().map(text -> new Line(text, true)).toList();
            removed.forEach(line -> line.replacement = own);
            woven.addAll(own);
            return woven;
        }
        List<TextLines.Hunk> hunks = text(stretch.stream()).diff(new TextLines(added), TextLines::loose);
        BitSet absent = new BitSet();
        for (int i = hunks.size() - 1; i >= 0; i--) {
            TextLines.Hunk hunk = hunks.get(i);
            absent.set(hunk.formerStart(), hunk.formerEnd());
            woven.addAll(
                    hunk.formerEnd(),
                    added.subList(hunk.start(), hunk.end()).stream()
                            .map(text -> new Line(text, false))
                            .toList());
        }
        IntStream.range(0, stretch.size()).forEach(i -> stretch.get(i).present = !absent.get(i));
        int at = 0;
        for (Line line : woven) {
            line.text = line.present ? added.get(at++) : line.text;
        }
        return woven;
    }

    private static TextLines text(Stream<Line> some) {
        return new TextLines(some.map(line -> line.text).toList());
    }
}
