package dev.ait.daemon.provenance.match;

import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** The lines that an attempt has removed, so that those which are moved or put back keep their first author. */
public final class RemovedLines {
    /** The letters and digits that a block needs to be known again in its own file: as for git's {@code --color-moved}. */
    private static final int LETTERS_IN_FILE = 20;

    private static final int WEIGHT_ELSEWHERE = 60;
    private static final int LINES_ELSEWHERE = 3;
    private static final int MAX_PLACES_TRIED = 16;

    private final Map<Integer, List<Place>> byLine = new HashMap<>();

    private record Grave(
            int step,
            boolean byPerson,
            String path,
            int start,
            FileFingerprints lines,
            FileSources authors,
            BitSet revived) {}

    private record Place(Grave grave, int line) {}

    /** Added lines of a hunk, from {@code start}, that are a grave's from {@code line}. */
    private record Block(int start, Grave grave, int line, int length, int letters) {}

    public void bury(int step, String path, FileDiff.Hunk hunk, FileSources before, boolean byPerson) {
        FileFingerprints removed = hunk.removed();
        FileSources authors = new FileSources();
        authors.copy(before, hunk.formerStart(), hunk.formerStart() + removed.size(), 0);
        Grave grave = new Grave(step, byPerson, path, hunk.start(), removed, authors, new BitSet());
        keys(removed)
                .forEach(line -> byLine.computeIfAbsent(removed.hash(line), key -> new ArrayList<>())
                        .add(new Place(grave, line)));
    }

    /** Gives those of the hunk's added lines that were here before the sources that they had. */
    public void revive(String path, FileDiff.Hunk hunk, FileSources after, boolean byPerson) {
        FileFingerprints added = hunk.added();
        BitSet done = new BitSet();
        PriorityQueue<Block> blocks = new PriorityQueue<>(
                Comparator.comparing((Block block) -> !block.grave().path().equals(path))
                        .thenComparingInt(block -> -block.letters())
                        .thenComparingInt(block -> -block.length())
                        .thenComparingInt(block -> -block.grave().step())
                        .thenComparingInt(Block::start));
        blocks.addAll(blocks(added));
        while (!blocks.isEmpty()) {
            Block block = blocks.remove();
            List<Block> free = freeParts(block, added, done);
            if (!free.equals(List.of(block))) {
                blocks.addAll(free);
            } else if (isReturn(path, hunk, block, byPerson)) {
                for (int i = 0; i < block.length(); i++) {
                    LineSource first = block.grave().authors().get(block.line() + i);
                    after.set(hunk.start() + block.start() + i, byPerson && first != null ? first.unpinned() : first);
                }
                done.set(block.start(), block.start() + block.length());
                block.grave().revived().set(block.line(), block.line() + block.length());
            }
        }
    }

    /** Each as long as the lines are equal. */
    private List<Block> blocks(FileFingerprints added) {
        record Diagonal(FileFingerprints grave, int shift) {}
        Map<Diagonal, Integer> covered = new HashMap<>();
        List<Block> blocks = new ArrayList<>();
        keys(added).forEach(key -> {
            List<Place> places = byLine.getOrDefault(added.hash(key), List.of());
            for (Place place : places.subList(Math.max(0, places.size() - MAX_PLACES_TRIED), places.size())) {
                FileFingerprints lines = place.grave().lines();
                int shift = place.line() - key;
                Diagonal diagonal = new Diagonal(lines, shift);
                if (covered.getOrDefault(diagonal, 0) <= key) {
                    int from = key;
                    int to = key + 1;
                    while (Math.min(from, from + shift) > 0 && added.hash(from - 1) == lines.hash(from - 1 + shift)) {
                        from--;
                    }
                    while (to < added.size() && to + shift < lines.size() && added.hash(to) == lines.hash(to + shift)) {
                        to++;
                    }
                    covered.put(diagonal, to);
                    blocks.add(new Block(from, place.grave(), from + shift, to - from, added.letters(from, to - from)));
                }
            }
        });
        return blocks;
    }

    /** What is left of a block, without the lines that other blocks have taken. */
    private static List<Block> freeParts(Block block, FileFingerprints added, BitSet done) {
        BitSet taken = done.get(block.start(), block.start() + block.length());
        taken.or(block.grave().revived().get(block.line(), block.line() + block.length()));
        taken.set(block.length());
        List<Block> parts = new ArrayList<>();
        for (int from = taken.nextClearBit(0);
                from < block.length();
                from = taken.nextClearBit(taken.nextSetBit(from))) {
            int length = taken.nextSetBit(from) - from;
            int start = block.start() + from;
            parts.add(new Block(start, block.grave(), block.line() + from, length, added.letters(start, length)));
        }
        return parts;
    }

    private static boolean isReturn(String path, FileDiff.Hunk hunk, Block block, boolean byPerson) {
        Grave grave = block.grave();
        if (!grave.path().equals(path)) {
            return block.length() >= LINES_ELSEWHERE
                    && hunk.added().weight(block.start(), block.length()) >= WEIGHT_ELSEWHERE;
        }
        // A short line is known again only where somebody takes back their own removal.
        boolean whole = block.length() == grave.lines().size()
                && block.length() == hunk.added().size();
        return block.letters() >= LETTERS_IN_FILE
                || (whole && grave.start() == hunk.start() && grave.byPerson() == byPerson);
    }

    /** The lines that say something, or else the first. */
    private static IntStream keys(FileFingerprints lines) {
        boolean silent = lines.weight(0, lines.size()) == 0;
        return IntStream.range(0, lines.size()).filter(line -> silent ? line == 0 : lines.weight(line) > 0);
    }
}
