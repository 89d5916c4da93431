package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.provenance.match.BlameCorrections;
import dev.ait.daemon.provenance.match.FingerprintAlignment;
import dev.ait.daemon.provenance.match.RemovedLines;
import dev.ait.daemon.provenance.match.RewriteMatcher;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.GitBlame;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the source of each line that git has blamed. It tries the commit's note, then matching against other notes,
 * then git-ai's notes.
 */
final class LineAttributor {
    /** How many successive commits that rewrap or move a line it is followed back through. */
    private static final int MAX_REWRAPS = 8;

    private static final int PREPARED_COMMITS = 32;

    private final Git git;
    private final RewriteMatcher matcher;
    private final Map<String, CommitNote> notes;
    private final Function<Collection<String>, Map<String, Map<String, FileSources>>> imported;
    private final Map<List<String>, FileSources> earlierVersions = new HashMap<>();

    /** The results of {@link #prepare}, keyed by the commit and the file's paths before and after it. */
    private final Map<List<String>, Examined> prepared = new HashMap<>();

    /** A commit's change to a file, and the note recovered by matching if the commit has none of its own. */
    private record Examined(CommitDiffs.Change change, Optional<CommitNote> recovered) {}

    LineAttributor(
            Git git,
            Map<String, CommitNote> notes,
            Function<Collection<String>, Map<String, Map<String, FileSources>>> imported) {
        this.git = git;
        this.matcher = new RewriteMatcher(git, notes.values());
        this.notes = notes;
        this.imported = imported;
    }

    /** Examines the newest commits that changed a file ahead of time, while {@code git blame} is still running. */
    void prepare(Git checkout, String revision, String path) {
        OptionalLong earliest = earliest(matcher.candidates(Set.of(path), Set.of()));
        if (earliest.isPresent()) {
            List<String> commits =
                    new CommitList(checkout).touching(revision, path, earliest.getAsLong(), PREPARED_COMMITS);
            if (!notes.keySet().containsAll(commits)) {
                examine(commits, Set.of(path))
                        .forEach((commit, found) -> prepared.put(List.of(commit, path, path), found));
            }
        }
    }

    FileSources authors(List<GitBlame.Line> lines) {
        return authors(lines, 0);
    }

    private FileSources authors(List<GitBlame.Line> lines, int depth) {
        FileSources authors = new FileSources();
        Map<GitBlame.Origin, List<Integer>> open = new HashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).origin().commit() != null) {
                open.computeIfAbsent(lines.get(i).origin(), origin -> new ArrayList<>())
                        .add(i);
            }
        }
        Progress progress = new Progress(lines, authors, open, new HashMap<>());
        progress.fromNotes(notes);
        if (!open.isEmpty() && !notes.isEmpty()) {
            byContent(progress, depth);
        }
        Map<String, Map<String, FileSources>> others = imported.apply(
                open.keySet().stream().map(GitBlame.Origin::commit).collect(Collectors.toSet()));
        progress.from(origin -> Optional.ofNullable(
                others.getOrDefault(origin.commit(), Map.of()).get(origin.path())));
        BlameCorrections.apply(git, lines, progress.noted(), authors);
        return authors;
    }

    private void byContent(Progress progress, int depth) {
        Set<String> paths = progress.lines().stream()
                .map(GitBlame.Line::origin)
                .distinct()
                .flatMap(origin -> Stream.of(origin.path(), origin.formerPath()))
                .collect(Collectors.toSet());
        List<RewriteMatcher.Candidate> candidates = matcher.candidates(
                paths, progress.lines().stream().map(GitBlame.Line::hash).collect(Collectors.toSet()));
        // A commit cannot contain work that was done after it.
        long earliest = earliest(candidates).orElse(Long.MAX_VALUE);
        Map<String, Examined> examined = new HashMap<>();
        Set<String> others = new HashSet<>();
        for (GitBlame.Origin origin : progress.open().keySet()) {
            String commit = requireNonNull(origin.commit());
            Examined found = prepared.get(List.of(commit, origin.formerPath(), origin.path()));
            if (origin.committed() >= earliest && found == null) {
                others.add(commit);
            } else if (origin.committed() >= earliest) {
                examined.put(commit, requireNonNull(found));
            }
        }
        examined.putAll(examine(others, paths));
        Map<String, CommitNote> recovered = new HashMap<>();
        examined.forEach((commit, found) -> found.recovered().ifPresent(note -> recovered.put(commit, note)));
        progress.fromNotes(recovered);
        if (depth < MAX_REWRAPS) {
            progress.from(origin -> Optional.ofNullable(examined.get(origin.commit()))
                    .map(found -> rewrapped(found.change(), origin.path(), depth)));
            progress.from(origin -> Optional.ofNullable(examined.get(origin.commit()))
                    .filter(found -> !progress.noted().containsKey(origin))
                    .flatMap(found -> found.change().files().stream()
                            .filter(file -> file.path().equals(origin.path()) && movesNotedLines(file, candidates))
                            .findFirst()
                            .map(file -> moved(file, earlier(found.change().parent(), file.formerPath(), depth)))));
        }
    }

    private Map<String, Examined> examine(Collection<String> commits, Set<String> paths) {
        List<CommitDiffs.Change> changes = new CommitDiffs(git).of(commits, paths);
        Map<String, CommitNote> recovered =
                matcher
                        .recoverParts(changes.stream()
                                .filter(change -> !notes.containsKey(change.commit()))
                                .toList())
                        .stream()
                        .collect(Collectors.toMap(CommitNote::commit, note -> note));
        return changes.stream()
                .collect(Collectors.toMap(
                        CommitDiffs.Change::commit,
                        change -> new Examined(change, Optional.ofNullable(recovered.get(change.commit())))));
    }

    private static OptionalLong earliest(List<RewriteMatcher.Candidate> candidates) {
        return candidates.stream().mapToLong(each -> each.note().authored()).min();
    }

    /** The sources of the lines that a commit only reformatted. */
    private FileSources rewrapped(CommitDiffs.Change change, String path, int depth) {
        FileSources authors = new FileSources();
        for (FileDiff file : change.files()) {
            for (FileDiff.Hunk hunk : file.path().equals(path) ? file.hunks() : List.<FileDiff.Hunk>of()) {
                for (int i = 0; i < hunk.reformatted().size(); i++) {
                    FileDiff.Span span = hunk.reformatted().get(i);
                    LineSource source = span.isEmpty()
                            ? null
                            : earlier(change.parent(), file.formerPath(), depth)
                                    .common(hunk.formerStart() + span.from(), hunk.formerStart() + span.to());
                    authors.set(hunk.start() + i, source == null ? null : source.matched());
                }
            }
        }
        return authors;
    }

    /**
     * Whether the diff moves lines that a note has. Only then is it worth running another blame to follow them back.
     */
    private static boolean movesNotedLines(FileDiff file, List<RewriteMatcher.Candidate> candidates) {
        Set<Integer> removed = new HashSet<>();
        file.hunks().forEach(hunk -> removed.addAll(hunk.removed().copies().keySet()));
        Set<Integer> moved = new HashSet<>();
        for (FileDiff.Hunk hunk : file.hunks()) {
            IntStream.range(0, hunk.added().size())
                    .filter(line -> hunk.added().weight(line) >= FingerprintAlignment.LONE_LINE_WEIGHT)
                    .map(hunk.added()::hash)
                    .filter(removed::contains)
                    .forEach(moved::add);
        }
        return !moved.isEmpty()
                && candidates.stream().anyMatch(each -> each.file().prints().anyIn(moved));
    }

    /** The sources of the blocks that a commit only moved within a file. */
    private static FileSources moved(FileDiff file, FileSources before) {
        RemovedLines removedLines = new RemovedLines();
        FileSources after = new FileSources();
        file.hunks().forEach(hunk -> removedLines.remember(0, file.path(), hunk, before, true));
        file.hunks().forEach(hunk -> removedLines.restoreSources(file.path(), hunk, after, true));
        return after.map(LineSource::matched);
    }

    private FileSources earlier(String commit, String path, int depth) {
        FileSources authors = earlierVersions.get(List.of(commit, path));
        if (authors == null) {
            authors = authors(GitBlame.of(git, commit, path), depth + 1);
            earlierVersions.put(List.of(commit, path), authors);
        }
        return authors;
    }

    /**
     * An attribution in progress.
     *
     * @param open for each origin, the lines that have no source yet
     * @param noted for each origin, the note entry that was found
     */
    private record Progress(
            List<GitBlame.Line> lines,
            FileSources authors,
            Map<GitBlame.Origin, List<Integer>> open,
            Map<GitBlame.Origin, CommitNote.File> noted) {
        void fromNotes(Map<String, CommitNote> notes) {
            open.forEach((origin, places) -> Optional.ofNullable(notes.get(origin.commit()))
                    .flatMap(note -> note.file(origin.path()))
                    .ifPresent(file -> {
                        noted.put(origin, file);
                        places.removeIf(i -> set(
                                i,
                                file.source(lines.get(i).index(), lines.get(i).hash())));
                    }));
            open.values().removeIf(List::isEmpty);
        }

        void from(Function<GitBlame.Origin, Optional<FileSources>> known) {
            open.forEach((origin, places) -> known.apply(origin)
                    .ifPresent(file ->
                            places.removeIf(i -> set(i, file.get(lines.get(i).index())))));
            open.values().removeIf(List::isEmpty);
        }

        private boolean set(int line, @Nullable LineSource source) {
            authors.set(line, source);
            return source != null;
        }
    }
}
