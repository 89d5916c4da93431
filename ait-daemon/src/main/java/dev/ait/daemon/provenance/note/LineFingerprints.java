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

    /**
     * How many neighbouring lines are kept on each side. More are kept, up to {@link #MAX_CONTEXT}, until one of them
     * is unique in the file.
     */
    private static final int CONTEXT = 3;

    private static final int MAX_CONTEXT = 16;

    /** Line numbers, ascending and counted from 0. {@link #hashes} has the fingerprint of each. */
    public final int[] lines;

    public final int[] hashes;

    /** The fingerprints of the lines that have a source. */
    private final int[] sourcedHashes;

    LineFingerprints(int[] lines, int[] hashes, IntPredicate withSource) {
        this.lines = lines;
        this.hashes = hashes;
        this.sourcedHashes = IntStream.range(0, lines.length)
                .filter(i -> withSource.test(lines[i]))
                .map(i -> hashes[i])
                .toArray();
    }

    /** The fingerprints of the given lines, and of enough neighbours to locate them in another version. */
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

    /** Drops the fingerprints that are too far from the given lines to be their context. */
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
        int index = Arrays.binarySearch(lines, line);
        return index >= 0 && hashes[index] == hash;
    }

    /** Whether the entry at this index starts a new region of consecutive lines. */
    boolean startsRegion(int index) {
        return index == 0 || lines[index] != lines[index - 1] + 1;
    }

    public boolean anyIn(Set<Integer> others) {
        return Arrays.stream(sourcedHashes).anyMatch(others::contains);
    }

    /**
     * Whether at least half of the lines with a source are among the given fingerprints. A small sample is checked
     * first, which rules out most files.
     */
    public boolean mostlyIn(Set<Integer> others) {
        int stride = Math.max(1, sourcedHashes.length / PROBES);
        return count(others, stride) * stride * 4 >= Math.max(1, sourcedHashes.length)
                && count(others, 1) * 2 >= sourcedHashes.length;
    }

    private int count(Set<Integer> others, int stride) {
        int found = 0;
        for (int i = 0; i < sourcedHashes.length; i += stride) {
            found += others.contains(sourcedHashes[i]) ? 1 : 0;
        }
        return found;
    }
}
