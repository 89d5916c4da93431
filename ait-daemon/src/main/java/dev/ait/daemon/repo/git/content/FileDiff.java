package dev.ait.daemon.repo.git.content;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one file changed, ignoring white space. For a new file, {@code formerPath} equals {@code path}.
 *
 * @param blob null if the file was deleted
 */
public record FileDiff(
        String formerPath,
        String path,
        @Nullable String formerBlob,
        @Nullable String blob,
        List<Hunk> hunks) {
    /**
     * Lines that replaced others. Both starts count from 0.
     *
     * @param rewrapped if only the line breaks differ: for each added line, the removed lines that held its text
     * @param restyled otherwise the same, if some of the lines differ only in line breaks, quotes, commas and semicolons
     */
    public record Hunk(
            int formerStart,
            FileFingerprints removed,
            int start,
            FileFingerprints added,
            List<Span> rewrapped,
            List<Span> restyled) {
        /** For each added line, the removed lines of which it is a reformatted copy. Empty if there is no such line. */
        public List<Span> reformatted() {
            return rewrapped.isEmpty() ? restyled : rewrapped;
        }
    }

    /** A range of a hunk's lines, counted from 0. {@code to} is exclusive. */
    public record Span(int from, int to) {
        public boolean isEmpty() {
            return from == to;
        }
    }

    /** Compares two versions of a file without git. The result names no blobs. */
    public static FileDiff between(String path, byte[] before, byte[] after) {
        FileFingerprints old = FileFingerprints.of(before);
        FileFingerprints fresh = FileFingerprints.of(after);
        int[] oldStarts = lineStarts(before);
        int[] starts = lineStarts(after);
        List<Hunk> hunks = new ArrayList<>();
        for (TextLines.Hunk range : LineMap.differences(old.hashes(), fresh.hashes())) {
            HunkBuilder hunk = new HunkBuilder(range.formerStart(), range.start());
            IntStream.range(range.formerStart(), range.formerEnd())
                    .forEach(i -> hunk.remove(before, oldStarts[i], oldStarts[i + 1]));
            IntStream.range(range.start(), range.end()).forEach(i -> hunk.add(after, starts[i], starts[i + 1]));
            hunks.add(hunk.build());
        }
        return new FileDiff(path, path, null, null, hunks);
    }

    /** Where each line starts, and then where the last one ends. */
    private static int[] lineStarts(byte[] content) {
        return IntStream.rangeClosed(0, content.length)
                .filter(at -> at == 0 || at == content.length || content[at - 1] == '\n')
                .toArray();
    }

    public BitSet addedLines() {
        BitSet lines = new BitSet();
        hunks.forEach(
                hunk -> lines.set(hunk.start(), hunk.start() + hunk.added().size()));
        return lines;
    }
}
