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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plays an attempt's checkpoints forward, and so knows who wrote the lines of each version of each file. */
public final class CheckpointReplay {
    private static final int MAX_WITNESSES = 64;

    private final ObjectReader objects;
    private final Map<String, FileSources> present = new HashMap<>();
    private final RemovedLines removedLines = new RemovedLines();

    /** For each path, the versions that it has had, oldest first. A rename takes them along. */
    private final Map<String, Map<String, FileSources>> versions = new HashMap<>();

    private int step;

    public CheckpointReplay(ObjectReader objects) {
        this.objects = objects;
    }

    /** One checkpoint's changes. The source is null if it is not known whose they are. */
    public void play(List<FileDiff> files, @Nullable LineSource source) {
        step++;
        Map<String, FileSources> before = new HashMap<>();
        for (FileDiff file : files) {
            // A diff may leave out a change to white space alone, which moves no line.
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
                    .forEach(hunk -> removedLines.bury(step, file.path(), hunk, authors, isPerson(source)));
        }
        for (FileDiff file : files) {
            if (file.blob() != null) {
                Map<String, FileSources> known = versionsOf(file.path());
                if (!file.formerPath().equals(file.path())) {
                    versionsOf(file.formerPath()).forEach(known::putIfAbsent);
                }
                FileSources after = apply(file, requireNonNull(before.get(file.path())), source);
                present.put(file.path(), requireNonNullElse(known.putIfAbsent(file.blob(), after), after));
            }
        }
    }

    /** What a commit's note says of a file. {@code contents} has the file before and after, by blob. */
    public CommitNote.File note(FileDiff file, Map<String, FileFingerprints> contents) {
        FileFingerprints lines = requireNonNull(contents.get(file.blob()));
        BitSet added = file.addedLines();
        Map<String, FileSources> known = new LinkedHashMap<>(versionsOf(file.formerPath()));
        known.putAll(versionsOf(file.path()));
        FileSources now = known.containsKey(file.blob()) ? known.get(file.blob()) : fromWitnesses(known, lines, added);
        FileSources before = file.formerBlob() == null ? new FileSources() : known.get(file.formerBlob());
        boolean seen = before != null && known.containsKey(file.blob());
        FileSources carried = carry(
                file,
                before != null
                        ? before
                        : fromWitnesses(
                                known, contents.getOrDefault(file.formerBlob(), new FileFingerprints()), new BitSet()));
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
                                .map(LineSource::unpinned),
                now.only(kept),
                lines);
    }

    /** The authors of the lines that a change left alone, at their new places. */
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

    private FileSources apply(FileDiff file, FileSources before, @Nullable LineSource source) {
        FileSources after = carry(file, before);
        for (FileDiff.Hunk hunk : file.hunks()) {
            after.set(hunk.start(), hunk.start() + hunk.added().size(), source);
            if (hunk.rewrapped().isEmpty()) {
                removedLines.revive(file.path(), hunk, after, isPerson(source));
            }
            for (int i = 0; i < hunk.rewrapped().size(); i++) {
                FileDiff.Span span = hunk.rewrapped().get(i);
                if (span.from() < span.to()) {
                    after.set(
                            hunk.start() + i,
                            before.common(hunk.formerStart() + span.from(), hunk.formerStart() + span.to()));
                }
            }
        }
        return after;
    }

    /** For a version that no checkpoint has, as after a rebase or a partial commit: the closest ones speak for it. */
    private FileSources fromWitnesses(Map<String, FileSources> known, FileFingerprints lines, BitSet added) {
        record Witness(FileSources authors, List<LineMap.Run> runs, int distance) {}
        List<String> blobs = known.keySet().stream()
                .skip(Math.max(0, known.size() - MAX_WITNESSES))
                .toList();
        Map<String, FileFingerprints> contents = objects.lines(blobs);
        List<Witness> witnesses = new ArrayList<>();
        for (String blob : blobs) {
            FileFingerprints other = contents.getOrDefault(blob, new FileFingerprints());
            List<LineMap.Run> runs = LineMap.common(lines.hashes(), other.hashes());
            int shared = runs.stream().mapToInt(LineMap.Run::length).sum();
            witnesses.add(new Witness(requireNonNull(known.get(blob)), runs, lines.size() + other.size() - 2 * shared));
        }
        witnesses.sort(Comparator.comparingInt(Witness::distance));
        FileSources authors = new FileSources();
        BitSet open = new BitSet();
        open.set(0, lines.size());
        for (Witness witness : witnesses) {
            // One from before the change can have a line like an added one only by chance.
            boolean sawChange = 2
                            * witness.runs().stream()
                                    .mapToInt(run -> added.get(run.start(), run.start() + run.length())
                                            .cardinality())
                                    .sum()
                    > added.cardinality();
            for (LineMap.Run run : witness.runs()) {
                for (int i = 0; i < run.length() && (run.length() > 1 || lines.weight(run.start()) > 0); i++) {
                    LineSource source = witness.authors().get(run.otherStart() + i);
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
