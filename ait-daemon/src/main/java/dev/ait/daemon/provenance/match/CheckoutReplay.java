package dev.ait.daemon.provenance.match;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.ObjectReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds an agent's lines in any version of a checkout's file. It knows only the agent's own changes. Whatever a person and
 * git did in between or since, such as an edit, a stash or a commit of some hunks, it works out from the content.
 */
public final class CheckoutReplay {
    private static final int MAX_OLDER_VERSIONS = 32;

    /** Lines of this weight are recognised even if most of what their call wrote is missing. */
    private static final int ENOUGH_WEIGHT = 30;

    private final ObjectReader objects;
    private final CheckpointReplay replay;
    private final Map<String, byte[]> contents = new HashMap<>();

    /** For each path, its blobs in the order in which it had them. */
    private final Map<String, List<String>> versions = new HashMap<>();

    /** For each path, the fingerprints of the lines that agents have added. */
    private final Map<String, Set<Integer>> written = new HashMap<>();

    public CheckoutReplay(ObjectReader objects) {
        this.objects = objects;
        this.replay = new CheckpointReplay(objects);
    }

    /** Reads, with one process, the versions on both sides of each gap between these steps, and the last ones. */
    public void prepare(List<List<FileDiff>> steps) {
        Map<String, String> last = new HashMap<>();
        List<String> wanted = new ArrayList<>();
        steps.forEach(files -> files.forEach(file -> {
            String before = last.remove(file.formerPath());
            if (before != null && !before.equals(file.formerBlob())) {
                wanted.add(before);
                Optional.ofNullable(file.formerBlob()).ifPresent(wanted::add);
            }
            Optional.ofNullable(file.blob()).ifPresent(blob -> last.put(file.path(), blob));
        }));
        wanted.addAll(last.values());
        load(wanted);
    }

    /** Applies one checkpoint's changes. {@code source} is null if they are not an agent's. */
    public void play(List<FileDiff> files, @Nullable LineSource source) {
        for (FileDiff file : files) {
            String found = file.formerBlob();
            if (found != null && !found.equals(latest(file.formerPath()))) {
                replay.assume(file.formerPath(), found, sources(file.formerPath(), found));
                versionsOf(file.formerPath()).add(found);
            } else if (found == null && latest(file.path()) != null) {
                replay.assume(file.path(), "", new FileSources());
            }
        }
        replay.play(files, source, false);
        for (FileDiff file : files) {
            Set<Integer> own = written.computeIfAbsent(file.path(), path -> new HashSet<>());
            if (!file.formerPath().equals(file.path())) {
                own.addAll(written.getOrDefault(file.formerPath(), Set.of()));
            }
            if (source != null) {
                file.hunks().forEach(hunk -> own.addAll(hunk.added().copies().keySet()));
            }
            Optional.ofNullable(file.blob()).ifPresent(versionsOf(file.path())::add);
        }
    }

    /** Whether a checkpoint has this very version. */
    public boolean hasSeen(String path, @Nullable String blob) {
        return blob == null || replay.sources(path, blob) != null;
    }

    /** The sources of a version that git has. */
    public FileSources sources(String path, String blob) {
        FileSources known = replay.sources(path, blob);
        if (known != null || latest(path) == null) {
            return requireNonNullElse(known, new FileSources());
        }
        return sources(path, content(blob));
    }

    /** The sources of any version: those of the latest checkpoint, and for other lines those of an older one. */
    public FileSources sources(String path, byte[] content) {
        List<String> blobs = new ArrayList<>(versionsOf(path));
        Collections.reverse(blobs);
        FileSources found = new FileSources();
        FileFingerprints lines = FileFingerprints.of(content);
        Set<Integer> agents = written.getOrDefault(path, Set.of());
        BitSet open = new BitSet();
        open.set(0, lines.size());
        List<String> compared =
                blobs.stream().distinct().limit(MAX_OLDER_VERSIONS).toList();
        for (int age = 0; age < compared.size(); age++) {
            if (age == 1) {
                load(compared);
            }
            String blob = compared.get(age);
            FileDiff diff = FileDiff.between(path, content(blob), content);
            FileSources theirs = requireNonNullElse(replay.sources(path, blob), new FileSources());
            FileSources offered = CheckpointReplay.follow(diff, theirs).only(open);
            found.putAll(convincing(offered, lines, theirs, FileFingerprints.of(content(blob)), age == 0));
            open.andNot(found.lines());
            if (age == 0) {
                open.and(diff.addedLines());
            }
            if (open.stream().noneMatch(line -> lines.letters(line, 1) > 0 && agents.contains(lines.hash(line)))) {
                break;
            }
        }
        return found;
    }

    /** The other paths to which agents have added distinctive lines with these fingerprints. */
    public List<String> pathsWith(Set<Integer> hashes, String except) {
        return written.keySet().stream()
                .filter(path -> !path.equals(except) && !Collections.disjoint(hashes, written.get(path)))
                .sorted()
                .toList();
    }

    /**
     * Drops the sources of which too little is left to tell it from lines that are equal by chance. Against the latest
     * version, any line with some weight is enough.
     */
    private static FileSources convincing(
            FileSources offered,
            FileFingerprints lines,
            FileSources theirs,
            FileFingerprints theirLines,
            boolean latest) {
        Map<LineSource, Integer> left = letters(offered, lines);
        Map<LineSource, Integer> all = letters(theirs, theirLines);
        return offered.map(source -> {
            int found = left.getOrDefault(source.matched(), 0);
            int whole = all.getOrDefault(source.matched(), 0);
            boolean enough =
                    latest ? found > 0 || whole == 0 : found > 0 && (found >= ENOUGH_WEIGHT || 2 * found >= whole);
            return enough ? source : null;
        });
    }

    private static Map<LineSource, Integer> letters(FileSources sources, FileFingerprints lines) {
        Map<LineSource, Integer> letters = new HashMap<>();
        sources.ranges().stream()
                .filter(range -> range.to() <= lines.size())
                .forEach(range -> letters.merge(
                        range.source().matched(),
                        lines.letters(range.from(), range.to() - range.from()),
                        Integer::sum));
        return letters;
    }

    /** A blob's content, which is empty if git no longer has it. */
    public byte[] content(String blob) {
        load(List.of(blob));
        return contents.getOrDefault(blob, new byte[0]);
    }

    private void load(List<String> blobs) {
        contents.putAll(objects.read(blobs.stream()
                .filter(blob -> !contents.containsKey(blob))
                .distinct()
                .toList()));
    }

    private @Nullable String latest(String path) {
        List<String> blobs = versionsOf(path);
        return blobs.isEmpty() ? null : blobs.get(blobs.size() - 1);
    }

    private List<String> versionsOf(String path) {
        return versions.computeIfAbsent(path, key -> new ArrayList<>());
    }
}
