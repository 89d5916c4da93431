package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.provenance.match.CheckoutReplay;
import dev.ait.daemon.provenance.match.FingerprintAlignment;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.ObjectReader;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plays the steps of one trail that bear on some files, as far forward in time as it is asked to. */
final class TrailReader {
    private final CheckoutReplay replay;
    private final Set<String> related;
    private final Deque<CheckoutTrails.Step> steps;

    /** {@code hashes} are the fingerprints of distinctive lines in those files, which may have come from others. */
    TrailReader(Git git, List<CheckoutTrails.Step> trail, Set<String> paths, Set<Integer> hashes) {
        related = related(trail, paths, hashes);
        steps = trail.stream()
                .map(step -> new CheckoutTrails.Step(
                        step.files().stream()
                                .filter(file -> related.contains(file.path()))
                                .toList(),
                        step.source(),
                        step.since()))
                .filter(step -> !step.files().isEmpty())
                .collect(Collectors.toCollection(ArrayDeque::new));
        replay = new CheckoutReplay(new ObjectReader(git));
        replay.prepare(steps.stream().map(CheckoutTrails.Step::files).toList());
    }

    /** Whether a reader that is made with these arguments would play the same steps. */
    boolean serves(List<CheckoutTrails.Step> trail, Set<String> paths, Set<Integer> hashes) {
        return related.equals(related(trail, paths, hashes));
    }

    private static Set<String> related(List<CheckoutTrails.Step> trail, Set<String> paths, Set<Integer> hashes) {
        List<FileDiff> files =
                trail.stream().flatMap(step -> step.files().stream()).toList();
        Set<String> related = new HashSet<>(paths);
        for (int i = files.size() - 1; i >= 0; i--) {
            FileDiff file = files.get(i);
            if (related.contains(file.path()) || related.contains(file.formerPath()) || mayHaveGiven(file, hashes)) {
                related.addAll(List.of(file.formerPath(), file.path()));
            }
        }
        return related;
    }

    /** The fingerprints of those of the lines that are unlikely to be in another file by chance. */
    static Set<Integer> distinctive(FileFingerprints lines, IntStream some) {
        return some.filter(line -> lines.weight(line) >= FingerprintAlignment.LONE_LINE_WEIGHT)
                .mapToObj(lines::hash)
                .collect(Collectors.toSet());
    }

    /** Plays up to the last step of any turn that had begun at this time, in seconds since the epoch. */
    CheckoutReplay at(long time) {
        for (long due = steps.stream().filter(step -> step.since() <= time).count(); due > 0; ) {
            CheckoutTrails.Step step = steps.remove();
            due -= step.since() <= time ? 1 : 0;
            replay.play(step.files(), step.source());
        }
        return replay;
    }

    /**
     * The sources of lines that someone has moved here from other files, as by renaming one.
     *
     * @param open the lines that have no source yet
     * @param files gives another file's content as it is beside this one, which is empty if there is no such file
     */
    FileSources moved(String path, byte[] content, BitSet open, Function<String, byte[]> files) {
        FileFingerprints lines = FileFingerprints.of(content);
        FileSources found = new FileSources();
        for (String other : replay.pathsWith(distinctive(lines, open.stream()), path)) {
            FileSources offered = replay.sources(other, content).only(open);
            Set<Integer> moved = distinctive(lines, offered.lines().stream());
            byte[] rest = moved.isEmpty() ? content : files.apply(other);
            // If the other file still has them, they are a copy.
            if (moved.size() > (rest.length == 0 ? 0 : 1)
                    && Collections.disjoint(
                            moved, FileFingerprints.of(rest).copies().keySet())) {
                found.putAll(offered);
            }
        }
        return found;
    }

    /** Whether the lines that a change adds or removes have several of the fingerprints, or nothing else distinctive. */
    private static boolean mayHaveGiven(FileDiff file, Set<Integer> hashes) {
        int shared = 0;
        int others = 0;
        for (FileDiff.Hunk hunk : file.hunks()) {
            for (FileFingerprints lines : List.of(hunk.added(), hunk.removed())) {
                for (int line = 0; line < lines.size(); line++) {
                    boolean distinctive = lines.weight(line) >= FingerprintAlignment.LONE_LINE_WEIGHT;
                    shared += distinctive && hashes.contains(lines.hash(line)) ? 1 : 0;
                    others += distinctive && !hashes.contains(lines.hash(line)) ? 1 : 0;
                }
            }
        }
        return shared > (others == 0 ? 0 : 1);
    }
}
