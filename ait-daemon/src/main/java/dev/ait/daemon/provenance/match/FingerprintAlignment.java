package dev.ait.daemon.provenance.match;

import dev.ait.daemon.repo.git.content.LineMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds the lines of a note's fingerprints in another version of their file. */
public final class FingerprintAlignment {
    /** A line of less weight is common. */
    static final int TELLING = 4;

    /** A line with no matching neighbour must weigh this much to be placed at all. */
    public static final int ALONE = 10;

    /** A stretch of this many equal lines is placed whatever they say. */
    private static final int LONG = 3;

    /** How many changed lines may lie between a short stretch and the placed ones around it. */
    private static final int NEAR = 2;

    private FingerprintAlignment() {}

    /**
     * The stretches that are surely the same lines. Each starts at a line of the file, and at a noted line.
     *
     * @param noted the line in the noted version that each of {@code prints} is of, ascending
     * @param weight of a line of the file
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
                hashes.add(standIn(-i));
                places.add(noted[i] - 1);
            }
            hashes.add(prints[i]);
            places.add(noted[i]);
        }
        int[] lines = places.build().toArray();
        LineMap.common(file, hashes.build().toArray())
                .forEach(run -> runs.add(new LineMap.Run(run.start(), lines[run.otherStart()], run.length())));
        return placed(runs, weight, file.length);
    }

    /** A fingerprint for a line that is known by its number. It is as unlikely as any to equal that of a text. */
    static int standIn(int number) {
        return (number + 1) * 0x9E3779B9 + 0x7F4A7C15;
    }

    private static List<LineMap.Run> placed(List<LineMap.Run> runs, IntUnaryOperator weight, int size) {
        List<LineMap.Run> placed = new ArrayList<>();
        List<LineMap.Run> waiting = new ArrayList<>();
        LineMap.Run last = new LineMap.Run(0, 0, 0);
        boolean held = true;
        for (LineMap.Run run : runs) {
            held &= isNear(last, run);
            int says = IntStream.range(run.start(), run.start() + Math.min(LONG, run.length()))
                    .map(weight)
                    .sum();
            if (run.length() >= Math.min(LONG, size) || says >= (run.length() == 1 ? ALONE : TELLING)) {
                placed.addAll(held ? waiting : List.of());
                placed.add(run);
                waiting.clear();
                held = true;
            } else {
                waiting.add(run);
            }
            last = run;
        }
        if (held && !placed.isEmpty() && last.start() + last.length() == size) {
            placed.addAll(waiting);
        }
        return placed;
    }

    private static boolean isNear(LineMap.Run one, LineMap.Run next) {
        return next.start() - one.start() - one.length() <= NEAR
                && next.otherStart() - one.otherStart() - one.length() <= NEAR;
    }
}
