package dev.ait.daemon.provenance.note;

import dev.ait.daemon.provenance.match.Corrections;
import dev.ait.daemon.repo.git.content.Diffs;
import dev.ait.daemon.repo.git.content.Lines;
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
     * @param corrections of those that git takes for older lines with another author: see {@link Corrections}
     * @param earlier of the attempt's other lines, so that this note alone can speak for a squash
     * @param prints of all those lines, and of their neighbours
     */
    public record File(String path, Authors authors, Authors corrections, Authors earlier, Prints prints) {
        public static File of(String path, Authors authors, Authors corrections, Authors earlier, Lines lines) {
            return new File(
                    path, authors, corrections, earlier, Prints.around(union(authors, corrections, earlier), lines));
        }

        private static BitSet union(Authors... some) {
            BitSet lines = new BitSet();
            Arrays.stream(some).forEach(each -> lines.or(each.lines()));
            return lines;
        }

        /** The lines that were written for this commit. */
        public Authors written() {
            Authors written = corrections.map(source -> source.isKnown() ? source : null);
            written.putAll(authors);
            return written;
        }

        public Authors all() {
            Authors all = written();
            all.putAll(earlier);
            return all;
        }

        File keep(Predicate<Source> wanted) {
            Function<Source, @Nullable Source> filter = source -> wanted.test(source) ? source : null;
            Authors fewerCorrections = corrections.map(filter);
            Authors fewerEarlier = earlier.map(filter);
            return new File(
                    path,
                    authors,
                    fewerCorrections,
                    fewerEarlier,
                    prints.near(union(authors, fewerCorrections, fewerEarlier)));
        }

        File map(UnaryOperator<Source> change) {
            return new File(path, authors.map(change), corrections.map(change), earlier.map(change), prints);
        }

        /** The line's source, if it is the line that the note means. */
        public @Nullable Source source(int line, int hash) {
            return prints.has(line, hash) ? authors.get(line) : null;
        }
    }

    public static CommitNote of(Diffs.Change change, @Nullable String attemptId, List<File> files) {
        return new CommitNote(
                change.commit(), attemptId, change.authored(), Lines.fingerprint(change.subject()), files);
    }

    /** Whether the change has this commit's author time and subject, as after a rebase. */
    public boolean isOfOriginal(Diffs.Change change) {
        return authored == change.authored() && subject == Lines.fingerprint(change.subject());
    }

    public Optional<File> file(String path) {
        return files.stream().filter(file -> file.path().equals(path)).findFirst();
    }

    public long count(Predicate<Source> wanted) {
        return files.stream().mapToLong(file -> file.written().count(wanted)).sum();
    }

    public CommitNote keep(Predicate<Source> wanted) {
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

    public CommitNote map(UnaryOperator<Source> change) {
        return new CommitNote(
                commit,
                attemptId,
                authored,
                subject,
                files.stream().map(file -> file.map(change)).toList());
    }
}
