package dev.ait.daemon.provenance.note;

import dev.ait.schema.result.Blame;
import java.util.List;
import java.util.stream.IntStream;

/** Builds commit notes on one file, {@code a.txt}. */
final class SampleNotes {
    static final String COMMIT = "c".repeat(40);
    static final LineSource RECORDED = LineSource.bare(Blame.Origin.AGENT, Blame.Evidence.TOOL);

    private SampleNotes() {}

    /** A note that gives the file's first lines one source. */
    static CommitNote note(String commit, LineSource source, int lines) {
        FileSources authors = new FileSources();
        authors.set(0, lines, source);
        int[] numbers = IntStream.range(0, lines).toArray();
        CommitNote.File file = new CommitNote.File(
                "a.txt",
                authors,
                new FileSources(),
                new FileSources(),
                new LineFingerprints(numbers, numbers, line -> true));
        return new CommitNote(commit, "attempt", 1, 2, List.of(file));
    }
}
