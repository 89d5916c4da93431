package dev.ait.daemon.provenance.match;

import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.LineMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The alignment of a commit's file with a file in a note, and measures of how well the two match. */
final class FileMatch {
    private static final double NEARLY_ALL = 0.9;

    final CommitNote note;
    final CommitNote.File noted;
    final FileDiff file;
    final FileFingerprints lines;

    /** The sources of the matched lines that the commit added. */
    final FileSources authors;

    /** For each line, the length of the run of matching lines that it is in, or 0 if the note does not have it. */
    final int[] runLength;

    /** The number of noted lines that the file lacks, plus the number of added lines that the note lacks. */
    final int distance;

    private final double coverage;
    private final BitSet added;
    private final List<LineMap.Run> runs;
    private final Set<Integer> unchanged = new HashSet<>();

    FileMatch(CommitNote note, CommitNote.File noted, FileDiff file, FileFingerprints lines) {
        this.note = note;
        this.noted = noted;
        this.file = file;
        this.lines = lines;
        added = file.addedLines();
        runs = FingerprintAlignment.of(lines.hashes(), lines::weight, noted.prints().lines, noted.prints().hashes);
        runLength = new int[lines.size()];
        int missing = noted.prints().lines.length;
        for (LineMap.Run run : runs) {
            Arrays.fill(runLength, run.start(), run.start() + run.length(), run.length());
            missing -= run.length();
        }
        distance = missing
                + (int) added.stream().filter(line -> runLength[line] == 0).count();
        authors = aligned(noted.all()).only(added);
        BitSet brought = authors.isEmpty() ? new BitSet() : corrections().lines();
        brought.or(added);
        double whole = share(noted.all(), brought);
        // Lines that the diff does not show as added count only if nearly all the noted lines were found.
        coverage = whole >= NEARLY_ALL ? whole : Math.max(share(noted.authors(), added), share(noted.all(), added));
    }

    boolean isInOtherFile() {
        return !noted.path().equals(file.path()) && !noted.path().equals(file.formerPath());
    }

    IntStream matchedLines() {
        return authors.lines().stream();
    }

    /** The fraction of the noted commit's lines that were found, or of its whole attempt's lines if that is higher. */
    double coverage() {
        return coverage;
    }

    /**
     * Whether the line is evidence of a match: it is distinctive, and not a copy of a line that the file already had.
     */
    boolean isEvidence(int line) {
        if (unchanged.isEmpty()) {
            IntStream.range(0, lines.size()).filter(i -> !added.get(i)).forEach(i -> unchanged.add(lines.hash(i)));
        }
        return lines.weight(line) >= FingerprintAlignment.DISTINCTIVE_WEIGHT && !unchanged.contains(lines.hash(line));
    }

    /** Whether the commit adds all the noted lines to the file, between the same neighbours. */
    boolean isWhole() {
        return !isInOtherFile()
                && coverage == 1
                && matchedLines().allMatch(line -> runLength[line] >= Math.min(3, lines.size()));
    }

    /** Of the lines that the commit adds to the file, the fraction that the note has. */
    double shareOfChange() {
        return (double) authors.size() / added.cardinality();
    }

    /** Whether the commit differs from the note in at least as many lines as it added. */
    boolean isDistant() {
        return distance >= added.cardinality();
    }

    /** Whether the commit's parent already had some of the note's distinctive lines. */
    boolean hadLanded() {
        return earlier().lines().stream()
                .anyMatch(line -> lines.weight(line) >= FingerprintAlignment.DISTINCTIVE_WEIGHT);
    }

    /** The noted lines that were written for this commit, although its diff does not show them as added. */
    FileSources corrections() {
        FileSources known = aligned(noted.corrections());
        FileSources offered =
                aligned(isSquash() ? noted.all() : noted.written()).without(added);
        FileSources corrections = BlameCorrections.plausible(offered, line -> known.get(line) != null, file, lines);
        corrections.putAll(known.without(added).map(source -> source.isKnown() ? null : source));
        return corrections;
    }

    /** The noted lines that the commit's parent also has. */
    FileSources earlier() {
        return aligned(noted.all()).without(added);
    }

    /** Whether the commit also adds at least half of the attempt's lines from before the noted commit. */
    private boolean isSquash() {
        return share(noted.earlier(), added) >= 0.5;
    }

    private double share(FileSources some, BitSet among) {
        return (double) aligned(some).only(among).size() / Math.max(1, some.size());
    }

    private FileSources aligned(FileSources inNote) {
        FileSources placed = new FileSources();
        runs.forEach(run -> placed.copy(inNote, run.otherStart(), run.otherStart() + run.length(), run.start()));
        return placed;
    }
}
