package dev.ait.daemon.provenance.note;

import dev.ait.daemon.provenance.match.BlameCorrections;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.schema.result.Blame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Who wrote the lines that one commit added, with fingerprints to recognise those lines in a rewrite of the commit.
 *
 * @param attemptId the attempt that made the commit or, in a checkout, wrote its first line. Null if the note was recovered by matching
 * @param authored the commit's author time, in seconds since the epoch
 * @param subject the fingerprint of the commit's subject
 */
public record CommitNote(String commit, @Nullable String attemptId, long authored, int subject, List<File> files) {
    /**
     * Orders notes on one commit so that the greatest is the one to keep. It compares the number of lines that were
     * recorded directly, then of all lines, then of lines with a prompt, then of lines with an intent.
     */
    public static final Comparator<CommitNote> BY_QUALITY = Comparator.<CommitNote>comparingLong(
                    note -> note.count(source -> source.evidence() != Blame.Evidence.MATCHED))
            .thenComparingLong(note -> note.count(source -> true))
            .thenComparingLong(note -> note.count(source -> source.prompt() != null))
            .thenComparingLong(note -> note.count(source -> source.intent() != null));

    /**
     * The part of a note that describes one file.
     *
     * @param authors the sources of the lines that the commit's diff adds
     * @param corrections the sources of lines that git mistakes for older lines by another author: see
     *     {@link BlameCorrections}
     * @param earlier the sources of the attempt's other lines, so that this note alone is enough to attribute a squash
     * @param prints the fingerprints of all those lines and of their neighbours
     */
    public record File(
            String path, FileSources authors, FileSources corrections, FileSources earlier, LineFingerprints prints) {
        public static File of(
                String path,
                FileSources authors,
                FileSources corrections,
                FileSources earlier,
                FileFingerprints lines) {
            return new File(
                    path,
                    authors,
                    corrections,
                    earlier,
                    LineFingerprints.around(union(authors, corrections, earlier), lines));
        }

        private static BitSet union(FileSources... some) {
            BitSet lines = new BitSet();
            Arrays.stream(some).forEach(each -> lines.or(each.lines()));
            return lines;
        }

        /**
         * The sources of the lines written for this commit: the added lines, and the corrections that name an author.
         */
        public FileSources written() {
            FileSources written = corrections.map(source -> source.isKnown() ? source : null);
            written.putAll(authors);
            return written;
        }

        public FileSources all() {
            FileSources all = written();
            all.putAll(earlier);
            return all;
        }

        File keep(Predicate<LineSource> wanted) {
            Function<LineSource, @Nullable LineSource> filter = source -> wanted.test(source) ? source : null;
            FileSources fewerCorrections = corrections.map(filter);
            FileSources fewerEarlier = earlier.map(filter);
            return new File(
                    path,
                    authors,
                    fewerCorrections,
                    fewerEarlier,
                    prints.near(union(authors, fewerCorrections, fewerEarlier)));
        }

        File map(UnaryOperator<LineSource> change) {
            return new File(path, authors.map(change), corrections.map(change), earlier.map(change), prints);
        }

        /** The source of an added line, or null if the note has none or has another fingerprint for that line. */
        public @Nullable LineSource source(int line, int hash) {
            return prints.has(line, hash) ? authors.get(line) : null;
        }
    }

    public static CommitNote of(CommitDiffs.Change change, @Nullable String attemptId, List<File> files) {
        return new CommitNote(
                change.commit(), attemptId, change.authored(), FileFingerprints.fingerprint(change.subject()), files);
    }

    /** Whether the change looks like a rewrite of this note's commit: it has the same author time and subject. */
    public boolean isOfOriginal(CommitDiffs.Change change) {
        return authored == change.authored() && subject == FileFingerprints.fingerprint(change.subject());
    }

    public CommitNote madeBy(String attempt) {
        return new CommitNote(commit, attempt, authored, subject, files);
    }

    public Optional<File> file(String path) {
        return files.stream().filter(file -> file.path().equals(path)).findFirst();
    }

    public long count(Predicate<LineSource> wanted) {
        return files.stream().mapToLong(file -> file.written().count(wanted)).sum();
    }

    public CommitNote keep(Predicate<LineSource> wanted) {
        return new CommitNote(
                commit,
                attemptId,
                authored,
                subject,
                files.stream()
                        .map(file -> file.keep(wanted))
                        .filter(file -> !file.all().isEmpty())
                        .toList());
    }

    /** Unlike {@link #keep}, this also drops the sources of added lines. */
    public CommitNote without(Predicate<LineSource> unwanted) {
        Function<LineSource, @Nullable LineSource> filter = source -> unwanted.test(source) ? null : source;
        List<File> fewer = files.stream()
                .map(file -> new File(
                        file.path(), file.authors().map(filter), file.corrections(), file.earlier(), file.prints()))
                .toList();
        return new CommitNote(commit, attemptId, authored, subject, fewer);
    }

    public CommitNote map(UnaryOperator<LineSource> change) {
        return new CommitNote(
                commit,
                attemptId,
                authored,
                subject,
                files.stream().map(file -> file.map(change)).toList());
    }
}
