package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Finds the agents' lines in a checkout's file as it is on disk. It replays the file's own checkpoints on another thread, while
 * {@code git blame} finds out which lines are uncommitted.
 */
final class UncommittedLines {
    private final Git git;
    private final String path;
    private final byte[] content;
    private final AsyncResult<List<Replayed>> replayed;

    private record Replayed(List<CheckoutTrails.Step> trail, TrailReader reader, FileSources sources) {}

    UncommittedLines(Git git, String path, Supplier<List<List<CheckoutTrails.Step>>> trails) {
        this.git = git;
        this.path = path;
        content = CheckoutNotes.contentOf(git.files().file(path));
        replayed = AsyncResult.start(() ->
                trails.get().stream().map(trail -> replay(trail, Set.of())).toList());
    }

    /** The sources of some of the lines. None if blame saw another number of them, as after a filter or a save. */
    FileSources sources(BitSet wanted, int blamedLines) {
        FileFingerprints lines = FileFingerprints.of(content);
        FileSources found = new FileSources();
        if (lines.size() != blamedLines) {
            return found;
        }
        Set<Integer> hashes = TrailReader.distinctive(lines, wanted.stream());
        for (Replayed early : replayed.get()) {
            Replayed all =
                    early.reader().serves(early.trail(), Set.of(path), hashes) ? early : replay(early.trail(), hashes);
            CheckoutNotes.fill(found, all.sources());
            CheckoutNotes.fill(
                    found,
                    all.reader()
                            .moved(
                                    path,
                                    content,
                                    CheckoutNotes.without(wanted, found),
                                    other -> CheckoutNotes.contentOf(git.files().file(other))));
        }
        return found.only(wanted);
    }

    private Replayed replay(List<CheckoutTrails.Step> trail, Set<Integer> hashes) {
        TrailReader reader = new TrailReader(git, trail, Set.of(path), hashes);
        return new Replayed(trail, reader, reader.at(Long.MAX_VALUE).sources(path, content));
    }
}
