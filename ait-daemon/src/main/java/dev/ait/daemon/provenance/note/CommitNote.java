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
 * Who wrote the lines that one commit added, with enough about them to know them again in a rewrite of that commit.
 *
 * @param attemptId the attempt that made the commit; null if the note was itself recovered by content
 * @param authored the commit's author time, in seconds since the epoch
 * @param subject the fingerprint of the commit's subject
 */
public record CommitNote(String commit, @Nullable String attemptId, long authored, int subject, List<File> files) {
    /** Of two notes on one commit, the greater is kept. */
    public static final Comparator<CommitNote> BY_KNOWLEDGE = Comparator.<CommitNote>comparingLong(
                    note -> note.count(source -> source.evidence() != Blame.Evidence.MATCHED))
            .thenComparingLong(note -> note.count(source -> true))
            .thenComparingLong(note -> note.count(source -> source.prompt() != null))
            .thenComparingLong(note -> note.count(source -> source.intent() != null));

    /**
     * What a note says of one file.
     *
     * @param authors of the lines that the commit's diff adds
     * @param corrections of those that git takes for older lines with another author: see {@link BlameCorrections}
     * @param earlier of the attempt's other lines, so that this note alone can speak for a squash
     * @param prints of all those lines, and of their neighbours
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

        /** The lines that were written for this commit. */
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

        /** The line's source, if it is the line that the note means. */
        public @Nullable LineSource source(int line, int hash) {
            return prints.has(line, hash) ? authors.get(line) : null;
        }
    }

    public static CommitNote of(CommitDiffs.Change change, @Nullable String attemptId, List<File> files) {
        return new CommitNote(
                change.commit(), attemptId, change.authored(), FileFingerprints.fingerprint(change.subject()), files);
    }

    /** Whether the change has this commit's author time and subject, as after a rebase. */
    public boolean isOfOriginal(CommitDiffs.Change change) {
        return authored == change.authored() && subject == FileFingerprints.fingerprint(change.subject());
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

    public CommitNote map(UnaryOperator<LineSource> change) {
        return new CommitNote(
                commit,
                attemptId,
                authored,
                subject,
                files.stream().map(file -> file.map(change)).toList());
    }
}
