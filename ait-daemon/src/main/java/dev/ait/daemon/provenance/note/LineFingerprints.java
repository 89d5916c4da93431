package dev.ait.daemon.provenance.note;

import dev.ait.daemon.repo.git.content.FileFingerprints;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The fingerprints of some of a file's lines. */
public final class LineFingerprints {
    private static final int PROBES = 8;

    /** Neighbours on each side: at least so many, and up to the first that is like no other line of the file. */
    private static final int CONTEXT = 3;

    private static final int MAX_CONTEXT = 16;

    /** Ascending, from 0. */
    public final int[] lines;

    public final int[] hashes;

    /** Those of the lines that have a source. */
    private final int[] owned;

    LineFingerprints(int[] lines, int[] hashes, IntPredicate withSource) {
        this.lines = lines;
        this.hashes = hashes;
        this.owned = IntStream.range(0, lines.length)
                .filter(i -> withSource.test(lines[i]))
                .map(i -> hashes[i])
                .toArray();
    }

    /** Of these lines, and of enough neighbours to place them. */
    static LineFingerprints around(BitSet withSource, FileFingerprints file) {
        Map<Integer, Integer> copies = file.copies();
        BitSet kept = (BitSet) withSource.clone();
        withSource.stream().forEach(edge -> {
            for (int step = -1; step <= 1; step += 2) {
                boolean placed = false;
                for (int n = 1; n <= (placed ? CONTEXT : MAX_CONTEXT); n++) {
                    int line = edge + n * step;
                    if (line < 0 || line >= file.size() || withSource.get(line)) {
                        break;
                    }
                    kept.set(line);
                    placed |= copies.getOrDefault(file.hash(line), 0) == 1;
                }
            }
        });
        return new LineFingerprints(
                kept.stream().toArray(), kept.stream().map(file::hash).toArray(), withSource::get);
    }

    /** Only those that fewer lines with a source can need. */
    LineFingerprints near(BitSet withSource) {
        int[] kept = IntStream.range(0, lines.length)
                .filter(i -> !withSource
                        .get(Math.max(0, lines[i] - MAX_CONTEXT), lines[i] + MAX_CONTEXT + 1)
                        .isEmpty())
                .toArray();
        return new LineFingerprints(
                Arrays.stream(kept).map(i -> lines[i]).toArray(),
                Arrays.stream(kept).map(i -> hashes[i]).toArray(),
                withSource::get);
    }

    boolean has(int line, int hash) {
        int place = Arrays.binarySearch(lines, line);
        return place >= 0 && hashes[place] == hash;
    }

    /** Whether the one at this place is not the line after the one before it. */
    boolean startsRegion(int place) {
        return place == 0 || lines[place] != lines[place - 1] + 1;
    }

    public boolean anyIn(Set<Integer> others) {
        return Arrays.stream(owned).anyMatch(others::contains);
    }

    /** Whether half of the lines with a source are among the others. A few probes rule most files out. */
    public boolean mostlyIn(Set<Integer> others) {
        int stride = Math.max(1, owned.length / PROBES);
        return count(others, stride) * stride * 4 >= Math.max(1, owned.length) && count(others, 1) * 2 >= owned.length;
    }

    private int count(Set<Integer> others, int stride) {
        int found = 0;
        for (int i = 0; i < owned.length; i += stride) {
            found += others.contains(owned[i]) ? 1 : 0;
        }
        return found;
    }
}
