package dev.ait.daemon.repo.git.content;

import java.util.BitSet;
import java.util.List;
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
     */
    public record Hunk(
            int formerStart, FileFingerprints removed, int start, FileFingerprints added, List<Span> rewrapped) {}

    /** A range of a hunk's lines, counted from 0. {@code to} is exclusive. */
    public record Span(int from, int to) {}

    public BitSet addedLines() {
        BitSet lines = new BitSet();
        hunks.forEach(
                hunk -> lines.set(hunk.start(), hunk.start() + hunk.added().size()));
        return lines;
    }
}
