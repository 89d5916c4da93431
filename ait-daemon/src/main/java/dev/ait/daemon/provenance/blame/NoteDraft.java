package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.provenance.match.RewriteMatcher;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.schema.result.Blame;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A commit that is to get a note, with the content of the files to which it added lines. */
final class NoteDraft {
    private final Git git;
    private final CommitDiffs.Change change;

    /** For a merge, the lines that none of its parents has, by path. Its change is that against the first parent. */
    private final @Nullable Map<String, BitSet> ownLines;

    private @Nullable Map<String, FileFingerprints> contents;

    private NoteDraft(Git git, CommitDiffs.Change change, @Nullable Map<String, BitSet> ownLines) {
        this.git = git;
        this.change = change;
        this.ownLines = ownLines;
    }

    /** For those of the commits that still exist. */
    static List<NoteDraft> of(Git git, Collection<String> commits) {
        return new CommitDiffs(git)
                .of(new ObjectReader(git).describe(commits).keySet(), List.of()).stream()
                        .map(change ->
                                change.parents().size() > 1 ? ofMerge(git, change) : new NoteDraft(git, change, null))
                        .toList();
    }

    private static NoteDraft ofMerge(Git git, CommitDiffs.Change merge) {
        List<String> paths = git.trees().changedAgainstAllParents(merge.commit());
        if (paths.isEmpty()) {
            return new NoteDraft(git, merge, Map.of());
        }
        List<CommitDiffs.Change> sides = new CommitDiffs(git)
                .of(
                        merge.parents().stream()
                                .map(parent -> merge.commit() + " " + parent)
                                .toList(),
                        paths);
        Map<String, BitSet> own = new HashMap<>();
        sides.get(0).files().forEach(file -> own.put(file.path(), file.addedLines()));
        sides.forEach(side -> own.forEach((path, lines) -> lines.and(side.files().stream()
                .filter(file -> file.path().equals(path))
                .map(FileDiff::addedLines)
                .findFirst()
                .orElseGet(BitSet::new))));
        return new NoteDraft(git, sides.get(0), own);
    }

    CommitDiffs.Change change() {
        return change;
    }

    List<FileDiff> files() {
        return change.files().stream()
                .filter(file -> file.blob() != null && !file.hunks().isEmpty())
                .toList();
    }

    /** The files before and after the commit, by blob. */
    Map<String, FileFingerprints> contents() {
        if (contents == null) {
            contents = new ObjectReader(git)
                    .lines(files().stream()
                            .flatMap(file -> Stream.of(file.blob(), file.formerBlob()))
                            .filter(Objects::nonNull)
                            .toList());
        }
        return contents;
    }

    FileFingerprints lines(FileDiff file) {
        return requireNonNull(contents().get(file.blob()));
    }

    CommitNote note(@Nullable String attemptId, Function<FileDiff, CommitNote.File> entry) {
        return CommitNote.of(
                change,
                attemptId,
                files().stream().map(file -> own(file, entry.apply(file))).toList());
    }

    /**
     * Adds the lines that match other notes, such as those of another attempt that were squashed with these. An agent's line
     * that a person has brought in is not that person's.
     */
    CommitNote complete(CommitNote note, Collection<CommitNote> others) {
        boolean whole = files().stream()
                .allMatch(file -> note.file(file.path())
                        .filter(entry -> entry.authors().count(NoteDraft::isAgents)
                                == file.addedLines().cardinality())
                        .isPresent());
        if (whole || others.isEmpty()) {
            return note;
        }
        return new RewriteMatcher(git, others)
                .recover(List.of(change)).stream()
                        .findFirst()
                        .map(matched -> note(note.attemptId(), file -> {
                            CommitNote.File own = note.file(file.path()).orElseThrow();
                            FileSources authors = new FileSources();
                            FileSources found = matched.file(file.path())
                                    .map(CommitNote.File::authors)
                                    .orElseGet(FileSources::new);
                            authors.putAll(found);
                            authors.putAll(own.authors());
                            authors.putAll(ofAgents(found)
                                    .without(ofAgents(own.authors()).lines()));
                            return CommitNote.File.of(
                                    file.path(), authors, own.corrections(), own.earlier(), lines(file));
                        }))
                        .orElse(note);
    }

    private CommitNote.File own(FileDiff file, CommitNote.File entry) {
        return ownLines == null
                ? entry
                : CommitNote.File.of(
                        file.path(),
                        entry.authors().only(ownLines.getOrDefault(file.path(), new BitSet())),
                        new FileSources(),
                        new FileSources(),
                        lines(file));
    }

    private static FileSources ofAgents(FileSources sources) {
        return sources.map(source -> isAgents(source) ? source : null);
    }

    private static boolean isAgents(LineSource source) {
        return source.origin() == Blame.Origin.AGENT;
    }
}
