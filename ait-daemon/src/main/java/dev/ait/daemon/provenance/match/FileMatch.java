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

/** The lines of a commit's file that line up with those of a noted file, and how much that says. */
final class FileMatch {
    private static final double NEARLY_ALL = 0.9;

    final CommitNote note;
    final CommitNote.File noted;
    final FileDiff file;
    final FileFingerprints lines;

    /** Of the lines that the commit added. */
    final FileSources authors;

    /** For each line, the length of the stretch of equal lines that it is in; 0 if the note does not have it. */
    final int[] stretch;

    /** How many lines only one of the two has, of the noted ones and of those that the commit added. */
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
        stretch = new int[lines.size()];
        int missing = noted.prints().lines.length;
        for (LineMap.Run run : runs) {
            Arrays.fill(stretch, run.start(), run.start() + run.length(), run.length());
            missing -= run.length();
        }
        distance = missing
                + (int) added.stream().filter(line -> stretch[line] == 0).count();
        authors = here(noted.all()).only(added);
        BitSet brought = authors.isEmpty() ? new BitSet() : corrections().lines();
        brought.or(added);
        double whole = share(noted.all(), brought);
        // Lines that the diff does not show as added count only if next to nothing is missing.
        coverage = whole >= NEARLY_ALL ? whole : Math.max(share(noted.authors(), added), share(noted.all(), added));
    }

    boolean isElsewhere() {
        return !noted.path().equals(file.path()) && !noted.path().equals(file.formerPath());
    }

    IntStream matchedLines() {
        return authors.lines().stream();
    }

    /** The share that was found of the lines of the noted commit, or if that is more, of its whole attempt. */
    double coverage() {
        return coverage;
    }

    /** Whether the line is evidence: not common, and no copy of one that the file already had. */
    boolean tells(int line) {
        if (unchanged.isEmpty()) {
            IntStream.range(0, lines.size()).filter(i -> !added.get(i)).forEach(i -> unchanged.add(lines.hash(i)));
        }
        return lines.weight(line) >= FingerprintAlignment.TELLING && !unchanged.contains(lines.hash(line));
    }

    /** Whether more of the note is missing than it explains. */
    boolean isRemote() {
        return distance >= added.cardinality();
    }

    /** Whether the commit's parent had some of the noted work already. */
    boolean hadLanded() {
        return earlier().lines().stream().anyMatch(line -> lines.weight(line) >= FingerprintAlignment.TELLING);
    }

    /** The noted lines that this commit holds, though its diff does not show them as added. */
    FileSources corrections() {
        FileSources known = here(noted.corrections());
        FileSources offered = here(isSquash() ? noted.all() : noted.written()).without(added);
        FileSources corrections = BlameCorrections.plausible(offered, line -> known.get(line) != null, file, lines);
        corrections.putAll(known.without(added).map(source -> source.isKnown() ? null : source));
        return corrections;
    }

    /** The noted lines that the commit's parent has too. */
    FileSources earlier() {
        return here(noted.all()).without(added);
    }

    /** Whether the commit also holds what came before the noted one. */
    private boolean isSquash() {
        return share(noted.earlier(), added) >= 0.5;
    }

    private double share(FileSources some, BitSet among) {
        return (double) here(some).only(among).size() / Math.max(1, some.size());
    }

    private FileSources here(FileSources inNote) {
        FileSources placed = new FileSources();
        runs.forEach(run -> placed.copy(inNote, run.otherStart(), run.otherStart() + run.length(), run.start()));
        return placed;
    }
}
