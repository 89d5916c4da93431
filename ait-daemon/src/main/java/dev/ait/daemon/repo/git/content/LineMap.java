package dev.ait.daemon.repo.git.content;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.Sequence;
import org.eclipse.jgit.diff.SequenceComparator;

/** Aligns two sequences of line fingerprints. */
public final class LineMap {
    private static final SequenceComparator<FingerprintSequence> BY_VALUE = new SequenceComparator<>() {
        @Override
        public boolean equals(FingerprintSequence one, int i, FingerprintSequence other, int j) {
            return one.values[i] == other.values[j];
        }

        @Override
        public int hash(FingerprintSequence sequence, int i) {
            return sequence.values[i];
        }
    };

    /** Consecutive lines that both sequences have, at {@code start} and {@code otherStart}. Both count from 0. */
    public record Run(int start, int otherStart, int length) {}

    private static final class FingerprintSequence extends Sequence {
        private final int[] values;

        FingerprintSequence(int[] values) {
            this.values = values;
        }

        @Override
        public int size() {
            return values.length;
        }
    }

    private LineMap() {}

    /**
     * Finds the common lines. Lines that are unique on both sides are paired first, so that a repeated block is not
     * matched with the wrong copy.
     */
    public static List<Run> common(int[] one, int[] other) {
        List<Run> runs = new ArrayList<>();
        int start = 0;
        int otherStart = 0;
        for (int[] pair : longestIncreasing(uniquePairs(one, other))) {
            between(
                    Arrays.copyOfRange(one, start, pair[0]),
                    Arrays.copyOfRange(other, otherStart, pair[1]),
                    start,
                    otherStart,
                    runs);
            append(runs, new Run(pair[0], pair[1], 1));
            start = pair[0] + 1;
            otherStart = pair[1] + 1;
        }
        between(
                Arrays.copyOfRange(one, start, one.length),
                Arrays.copyOfRange(other, otherStart, other.length),
                start,
                otherStart,
                runs);
        return runs;
    }

    /** What lies between the common lines of two versions. */
    static List<TextLines.Hunk> differences(int[] before, int[] after) {
        List<Run> runs = common(after, before);
        runs.add(new Run(after.length, before.length, 0));
        List<TextLines.Hunk> hunks = new ArrayList<>();
        int formerStart = 0;
        int start = 0;
        for (Run run : runs) {
            if (run.otherStart() > formerStart || run.start() > start) {
                hunks.add(new TextLines.Hunk(formerStart, run.otherStart(), start, run.start()));
            }
            formerStart = run.otherStart() + run.length();
            start = run.start() + run.length();
        }
        return hunks;
    }

    private static void between(int[] one, int[] other, int offset, int otherOffset, List<Run> runs) {
        int start = 0;
        int otherStart = 0;
        if (one.length == 0 || other.length == 0) {
            return;
        }
        for (Edit edit :
                new HistogramDiff().diff(BY_VALUE, new FingerprintSequence(one), new FingerprintSequence(other))) {
            append(runs, new Run(offset + start, otherOffset + otherStart, edit.getBeginA() - start));
            start = edit.getEndA();
            otherStart = edit.getEndB();
        }
        append(runs, new Run(offset + start, otherOffset + otherStart, one.length - start));
    }

    private static void append(List<Run> runs, Run run) {
        Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (last != null
                && last.start() + last.length() == run.start()
                && last.otherStart() + last.length() == run.otherStart()) {
            runs.set(runs.size() - 1, new Run(last.start(), last.otherStart(), last.length() + run.length()));
        } else if (run.length() > 0) {
            runs.add(run);
        }
    }

    /** The index pairs of the lines that occur once on each side, in the order of the first side. */
    private static List<int[]> uniquePairs(int[] one, int[] other) {
        Map<Integer, Integer> places = new HashMap<>();
        for (int i = 0; i < other.length; i++) {
            places.merge(other[i], i, (first, again) -> -1);
        }
        Map<Integer, int[]> pairs = new LinkedHashMap<>();
        for (int i = 0; i < one.length; i++) {
            int place = places.getOrDefault(one[i], -1);
            if (place >= 0) {
                pairs.merge(one[i], new int[] {i, place}, (first, again) -> new int[0]);
            }
        }
        return pairs.values().stream().filter(pair -> pair.length > 0).toList();
    }

    /** The longest subsequence of the pairs that is also in order on the second side. */
    private static Collection<int[]> longestIncreasing(List<int[]> pairs) {
        int[] lowestEnd = new int[pairs.size()];
        int[] length = new int[pairs.size()];
        int longest = 0;
        for (int i = 0; i < pairs.size(); i++) {
            length[i] = -Arrays.binarySearch(lowestEnd, 0, longest, pairs.get(i)[1]);
            lowestEnd[length[i] - 1] = pairs.get(i)[1];
            longest = Math.max(longest, length[i]);
        }
        Deque<int[]> chain = new ArrayDeque<>();
        for (int i = pairs.size() - 1; i >= 0; i--) {
            if (length[i] == longest - chain.size()) {
                chain.addFirst(pairs.get(i));
            }
        }
        return chain;
    }
}
