package dev.ait.daemon.provenance.match;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.LineMap;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.schema.result.Blame;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replays an attempt's checkpoints in order, to find who wrote the lines of each version of each file. */
public final class CheckpointReplay {
    private static final int MAX_VERSIONS_COMPARED = 64;

    private final ObjectReader objects;
    private final Map<String, FileSources> present = new HashMap<>();
    private final RemovedLines removedLines = new RemovedLines();

    /** What a stash, a rewind or the like has removed. If an agent writes it again, it is that agent's. */
    private final RemovedLines removedByNobody = new RemovedLines();

    private final Set<String> changedByNobody = new HashSet<>();
    private final LateMoves lateMoves = new LateMoves();
    /** The blob of each of the present files. */
    private final Map<String, String> blobs = new HashMap<>();

    /** For each path, the sources of its versions by blob, oldest first. A renamed file keeps its versions. */
    private final Map<String, Map<String, FileSources>> versions = new HashMap<>();

    private int step;

    public CheckpointReplay(ObjectReader objects) {
        this.objects = objects;
    }

    /**
     * Applies one checkpoint's changes.
     *
     * @param source null if their author is unknown
     * @param formatter whether a commit's hooks made them, so that lines keep the source of those that they replace
     */
    public void play(List<FileDiff> files, @Nullable LineSource source, boolean formatter) {
        step++;
        boolean byAgent = source != null && source.origin() == Blame.Origin.AGENT;
        RemovedLines removing = source == null ? removedByNobody : removedLines;
        List<RemovedLines> removed = byAgent ? List.of(removedLines) : List.of(removedByNobody, removedLines);
        Map<String, FileSources> before = new HashMap<>();
        for (FileDiff file : files) {
            // The blob may be new to us, because diffs omit changes to white space alone. Those move no line, so the
            // file's latest sources still apply.
            FileSources authors = versionsOf(file.formerPath())
                    .getOrDefault(
                            file.formerBlob(),
                            requireNonNullElse(present.remove(file.formerPath()), new FileSources()));
            before.put(file.path(), authors);
            if (file.formerBlob() != null) {
                versionsOf(file.formerPath()).putIfAbsent(file.formerBlob(), authors);
            }
            file.hunks().stream()
                    .filter(hunk -> hunk.rewrapped().isEmpty())
                    .forEach(hunk -> removing.remember(step, file.path(), hunk, authors, isPerson(source)));
            if (source == null) {
                changedByNobody.add(file.path());
            }
        }
        for (FileDiff file : files) {
            if (file.blob() != null) {
                Map<String, FileSources> known = versionsOf(file.path());
                if (!file.formerPath().equals(file.path())) {
                    versionsOf(file.formerPath()).forEach(known::putIfAbsent);
                }
                FileSources after = apply(file, requireNonNull(before.get(file.path())), source, removed, formatter);
                if (byAgent && changedByNobody.contains(file.path())) {
                    known.remove(file.blob());
                }
                present.put(file.path(), requireNonNullElse(known.putIfAbsent(file.blob(), after), after));
                blobs.put(file.path(), file.blob());
            }
        }
        files.forEach(file -> completeMoves(file, requireNonNull(before.get(file.path()))));
        files.forEach(file -> lateMoves.remember(step, file));
    }

    /** After a person's change has been played: a formatter may have made it, so what replaces an agent's lines is nobody's. */
    public void doubtReplacements(FileDiff file) {
        FileSources before = versionsOf(file.formerPath()).get(file.formerBlob());
        FileSources after = versionsOf(file.path()).get(file.blob());
        if (before == null || after == null) {
            return;
        }
        for (FileDiff.Hunk hunk : file.hunks()) {
            if (IntStream.range(
                            hunk.formerStart(),
                            hunk.formerStart() + hunk.removed().size())
                    .mapToObj(before::get)
                    .anyMatch(source -> source != null && source.origin() == Blame.Origin.AGENT)) {
                IntStream.range(hunk.start(), hunk.start() + hunk.added().size())
                        .filter(line -> isPerson(after.get(line)))
                        .forEach(line -> after.set(line, null));
            }
        }
    }

    /** Gives the blocks that a change removes their first authors in the files to which earlier steps have copied them. */
    private void completeMoves(FileDiff file, FileSources before) {
        for (FileDiff.Hunk hunk : file.formerPath().equals(file.path()) ? file.hunks() : List.<FileDiff.Hunk>of()) {
            for (String other : lateMoves.destinations(file.path(), hunk)) {
                String blob = requireNonNull(blobs.get(other));
                FileFingerprints lines = objects.lines(List.of(blob)).get(blob);
                FileSources authors = versionsOf(other).get(blob);
                if (lines != null && authors != null) {
                    RemovedLines removed = new RemovedLines();
                    removed.remember(step, file.path(), hunk, before, false);
                    removed.restoreSources(
                            other,
                            new FileDiff.Hunk(0, new FileFingerprints(), 0, lines, List.of(), List.of()),
                            authors,
                            false);
                }
            }
        }
    }

    /**
     * Builds a commit note's entry for one file. {@code contents} has the file before and after the commit, by blob.
     */
    public CommitNote.File note(FileDiff file, Map<String, FileFingerprints> contents) {
        FileFingerprints lines = requireNonNull(contents.get(file.blob()));
        BitSet added = file.addedLines();
        Map<String, FileSources> known = new LinkedHashMap<>(versionsOf(file.formerPath()));
        known.putAll(versionsOf(file.path()));
        FileSources now =
                known.containsKey(file.blob()) ? known.get(file.blob()) : inferFromSimilar(known, lines, added);
        FileSources before = file.formerBlob() == null ? new FileSources() : known.get(file.formerBlob());
        return note(
                file,
                lines,
                before != null
                        ? before
                        : inferFromSimilar(
                                known, contents.getOrDefault(file.formerBlob(), new FileFingerprints()), new BitSet()),
                now,
                before != null && known.containsKey(file.blob()));
    }

    /** As above, from the sources of both versions. {@code seen} says that neither had to be inferred. */
    public static CommitNote.File note(
            FileDiff file, FileFingerprints lines, FileSources before, FileSources now, boolean seen) {
        BitSet added = file.addedLines();
        FileSources carried = carry(file, before);
        FileSources corrections = new FileSources();
        BitSet kept = now.lines();
        kept.or(carried.lines());
        kept.andNot(added);
        kept.stream().filter(line -> line < lines.size()).forEach(line -> {
            LineSource source = now.get(line);
            LineSource inGit = carried.get(line);
            if (!Objects.equals(source, inGit)) {
                corrections.set(
                        line,
                        source != null
                                ? source
                                : LineSource.disowned(requireNonNull(inGit).attemptId()));
            }
        });
        kept.andNot(corrections.lines());
        return CommitNote.File.of(
                file.path(),
                now.only(added),
                seen
                        ? corrections
                        : BlameCorrections.plausible(corrections, line -> false, file, lines)
                                .map(LineSource::withoutToolEvidence),
                now.only(kept),
                lines);
    }

    /** The sources of the lines that a diff leaves unchanged, at their new line numbers. */
    private static FileSources carry(FileDiff file, FileSources before) {
        FileSources after = new FileSources();
        int from = 0;
        int at = 0;
        for (FileDiff.Hunk hunk : file.hunks()) {
            after.copy(before, from, hunk.formerStart(), at);
            from = hunk.formerStart() + hunk.removed().size();
            at = hunk.start() + hunk.added().size();
        }
        after.copy(before, from, FileSources.MAX_LINES, at);
        return after;
    }

    /** The sources after a change by nobody in particular. Lines that it only moves or reformats keep theirs. */
    static FileSources follow(FileDiff file, FileSources before) {
        RemovedLines removed = new RemovedLines();
        file.hunks().stream()
                .filter(hunk -> hunk.rewrapped().isEmpty())
                .forEach(hunk -> removed.remember(0, file.path(), hunk, before, false));
        return apply(file, before, null, List.of(removed), false);
    }

    private static FileSources apply(
            FileDiff file,
            FileSources before,
            @Nullable LineSource source,
            List<RemovedLines> removed,
            boolean formatter) {
        FileSources after = carry(file, before);
        for (FileDiff.Hunk hunk : file.hunks()) {
            LineSource replaced = before.common(
                    hunk.formerStart(), hunk.formerStart() + hunk.removed().size());
            after.set(hunk.start(), hunk.start() + hunk.added().size(), formatter ? weaken(replaced) : source);
            boolean restyled = hunk.rewrapped().isEmpty();
            // A call that is shown to have changed a line's quotes has written that line.
            List<FileDiff.Span> spans =
                    source != null && source.evidence() == Blame.Evidence.TOOL ? hunk.rewrapped() : hunk.reformatted();
            for (int i = 0; i < spans.size(); i++) {
                FileDiff.Span span = spans.get(i);
                if (!span.isEmpty()) {
                    LineSource first = before.common(hunk.formerStart() + span.from(), hunk.formerStart() + span.to());
                    after.set(hunk.start() + i, restyled ? weaken(first) : first);
                }
            }
            if (restyled) {
                removed.forEach(lines -> lines.restoreSources(file.path(), hunk, after, isPerson(source)));
            }
        }
        return after;
    }

    private static @Nullable LineSource weaken(@Nullable LineSource source) {
        return source == null ? null : source.withoutToolEvidence();
    }

    /** The sources of a version that has been played or assumed. */
    @Nullable
    FileSources sources(String path, String blob) {
        return versionsOf(path).get(blob);
    }

    /** Notes that something other than a checkpoint has given the file this version. */
    void assume(String path, String blob, FileSources sources) {
        versionsOf(path).putIfAbsent(blob, sources);
        changedByNobody.add(path);
    }

    /**
     * Infers the sources of a version that no checkpoint has, as after a rebase or a partial commit, from the most
     * similar versions that checkpoints do have.
     */
    private FileSources inferFromSimilar(Map<String, FileSources> known, FileFingerprints lines, BitSet added) {
        record SimilarVersion(FileSources authors, List<LineMap.Run> runs, int distance) {}
        List<String> compared = known.keySet().stream()
                .skip(Math.max(0, known.size() - MAX_VERSIONS_COMPARED))
                .toList();
        Map<String, FileFingerprints> contents = objects.lines(compared);
        List<SimilarVersion> similar = new ArrayList<>();
        for (String blob : compared) {
            FileFingerprints other = contents.getOrDefault(blob, new FileFingerprints());
            List<LineMap.Run> runs = LineMap.common(lines.hashes(), other.hashes());
            int shared = runs.stream().mapToInt(LineMap.Run::length).sum();
            similar.add(new SimilarVersion(
                    requireNonNull(known.get(blob)), runs, lines.size() + other.size() - 2 * shared));
        }
        similar.sort(Comparator.comparingInt(SimilarVersion::distance));
        FileSources authors = new FileSources();
        BitSet open = new BitSet();
        open.set(0, lines.size());
        for (SimilarVersion version : similar) {
            // A version from before the change contains an added line only by chance, so it cannot show that the line
            // has no author.
            boolean sawChange = 2
                            * version.runs().stream()
                                    .mapToInt(run -> added.get(run.start(), run.start() + run.length())
                                            .cardinality())
                                    .sum()
                    > added.cardinality();
            for (LineMap.Run run : version.runs()) {
                for (int i = 0; i < run.length() && (run.length() > 1 || lines.weight(run.start()) > 0); i++) {
                    LineSource source = version.authors().get(run.otherStart() + i);
                    if (open.get(run.start() + i) && (source != null || sawChange || !added.get(run.start() + i))) {
                        authors.set(run.start() + i, source);
                        open.clear(run.start() + i);
                    }
                }
            }
        }
        return authors;
    }

    private static boolean isPerson(@Nullable LineSource source) {
        return source != null && source.origin() == Blame.Origin.HUMAN;
    }

    private Map<String, FileSources> versionsOf(String path) {
        return versions.computeIfAbsent(path, key -> new LinkedHashMap<>());
    }
}
