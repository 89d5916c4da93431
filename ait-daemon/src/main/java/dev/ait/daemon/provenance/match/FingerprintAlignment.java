package dev.ait.daemon.provenance.match;

import dev.ait.daemon.repo.git.content.LineMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Aligns a note's fingerprints with the lines of another version of the file. A line's weight is roughly its number of
 * letters and digits.
 */
public final class FingerprintAlignment {
    /** The least weight of a distinctive line. Lighter lines, such as braces, occur everywhere. */
    static final int DISTINCTIVE_WEIGHT = 4;

    /** The least weight at which a line is matched without a matching neighbour. */
    public static final int LONE_LINE_WEIGHT = 10;

    /** A run of this many equal lines is matched whatever its weight. */
    private static final int LONG_RUN = 3;

    /** How many changed lines may lie between a weak run and the matched runs around it. */
    private static final int MAX_GAP = 2;

    private FingerprintAlignment() {}

    /**
     * Returns the runs of lines that are certainly the same in both versions. A run's {@code start} is a line of the
     * file, and its {@code otherStart} a line of the noted version.
     *
     * @param weight gives the weight of a line of the file
     * @param noted the line number of each of {@code prints} in the noted version, ascending
     */
    static List<LineMap.Run> of(int[] file, IntUnaryOperator weight, int[] noted, int[] prints) {
        List<LineMap.Run> runs = new ArrayList<>();
        if (IntStream.range(0, noted.length).allMatch(i -> noted[i] < file.length && file[noted[i]] == prints[i])) {
            for (int first = 0, i = 1; i <= noted.length; i++) {
                if (i == noted.length || noted[i] != noted[i - 1] + 1) {
                    runs.add(new LineMap.Run(noted[first], noted[first], i - first));
                    first = i;
                }
            }
            return runs;
        }
        IntStream.Builder hashes = IntStream.builder();
        IntStream.Builder places = IntStream.builder();
        for (int i = 0; i < noted.length; i++) {
            if (i > 0 && noted[i] != noted[i - 1] + 1) {
                hashes.add(placeholder(-i));
                places.add(noted[i] - 1);
            }
            hashes.add(prints[i]);
            places.add(noted[i]);
        }
        int[] lines = places.build().toArray();
        LineMap.common(file, hashes.build().toArray())
                .forEach(run -> runs.add(new LineMap.Run(run.start(), lines[run.otherStart()], run.length())));
        return matched(runs, weight, file.length);
    }

    /**
     * A fingerprint for a line that is identified by its number. It is no likelier than any other to collide with a
     * real line's.
     */
    static int placeholder(int number) {
        return (number + 1) * 0x9E3779B9 + 0x7F4A7C15;
    }

    private static List<LineMap.Run> matched(List<LineMap.Run> runs, IntUnaryOperator weight, int size) {
        List<LineMap.Run> matched = new ArrayList<>();
        List<LineMap.Run> waiting = new ArrayList<>();
        LineMap.Run last = new LineMap.Run(0, 0, 0);
        boolean anchored = true;
        for (LineMap.Run run : runs) {
            anchored &= isNear(last, run);
            int runWeight = IntStream.range(run.start(), run.start() + Math.min(LONG_RUN, run.length()))
                    .map(weight)
                    .sum();
            if (run.length() >= Math.min(LONG_RUN, size)
                    || runWeight >= (run.length() == 1 ? LONE_LINE_WEIGHT : DISTINCTIVE_WEIGHT)) {
                matched.addAll(anchored ? waiting : List.of());
                matched.add(run);
                waiting.clear();
                anchored = true;
            } else {
                waiting.add(run);
            }
            last = run;
        }
        if (anchored && !matched.isEmpty() && last.start() + last.length() == size) {
            matched.addAll(waiting);
        }
        return matched;
    }

    private static boolean isNear(LineMap.Run one, LineMap.Run next) {
        return next.start() - one.start() - one.length() <= MAX_GAP
                && next.otherStart() - one.otherStart() - one.length() <= MAX_GAP;
    }
}
