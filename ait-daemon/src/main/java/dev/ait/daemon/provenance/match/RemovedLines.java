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

/**
 * Remembers the lines that an attempt has removed, so that lines which are moved or put back keep their first author.
 */
public final class RemovedLines {
    /**
     * How many letters and digits a block needs to be recognised within its own file, as in git's
     * {@code --color-moved}.
     */
    private static final int LETTERS_IN_FILE = 20;

    private static final int WEIGHT_ELSEWHERE = 60;
    private static final int LINES_ELSEWHERE = 3;
    private static final int MAX_PLACES_TRIED = 16;

    private final Map<Integer, List<Place>> byLine = new HashMap<>();

    private record Removal(
            int step,
            boolean byPerson,
            String path,
            int start,
            FileFingerprints lines,
            FileSources authors,
            BitSet restored) {}

    private record Place(Removal removal, int line) {}

    /** A hunk's added lines from {@code start} that equal a removal's lines from {@code line}. */
    private record Block(int start, Removal removal, int line, int length, int letters) {}

    public void remember(int step, String path, FileDiff.Hunk hunk, FileSources before, boolean byPerson) {
        FileFingerprints removed = hunk.removed();
        FileSources authors = new FileSources();
        authors.copy(before, hunk.formerStart(), hunk.formerStart() + removed.size(), 0);
        Removal removal = new Removal(step, byPerson, path, hunk.start(), removed, authors, new BitSet());
        keys(removed)
                .forEach(line -> byLine.computeIfAbsent(removed.hash(line), key -> new ArrayList<>())
                        .add(new Place(removal, line)));
    }

    /** Restores the earlier sources of those of the hunk's added lines that were moved or put back. */
    public void restoreSources(String path, FileDiff.Hunk hunk, FileSources after, boolean byPerson) {
        FileFingerprints added = hunk.added();
        BitSet done = new BitSet();
        PriorityQueue<Block> blocks = new PriorityQueue<>(
                Comparator.comparing((Block block) -> !block.removal().path().equals(path))
                        .thenComparingInt(block -> -block.letters())
                        .thenComparingInt(block -> -block.length())
                        .thenComparingInt(block -> -block.removal().step())
                        .thenComparingInt(Block::start));
        blocks.addAll(blocks(added));
        while (!blocks.isEmpty()) {
            Block block = blocks.remove();
            List<Block> free = freeParts(block, added, done);
            if (!free.equals(List.of(block))) {
                blocks.addAll(free);
            } else if (isMovedOrPutBack(path, hunk, block, byPerson)) {
                for (int i = 0; i < block.length(); i++) {
                    LineSource first = block.removal().authors().get(block.line() + i);
                    after.set(
                            hunk.start() + block.start() + i,
                            byPerson && first != null ? first.withoutToolEvidence() : first);
                }
                done.set(block.start(), block.start() + block.length());
                block.removal().restored().set(block.line(), block.line() + block.length());
            }
        }
    }

    /** The longest blocks of added lines that equal removed ones. */
    private List<Block> blocks(FileFingerprints added) {
        record Diagonal(FileFingerprints removal, int shift) {}
        Map<Diagonal, Integer> covered = new HashMap<>();
        List<Block> blocks = new ArrayList<>();
        keys(added).forEach(key -> {
            List<Place> places = byLine.getOrDefault(added.hash(key), List.of());
            for (Place place : places.subList(Math.max(0, places.size() - MAX_PLACES_TRIED), places.size())) {
                FileFingerprints lines = place.removal().lines();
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
                    blocks.add(
                            new Block(from, place.removal(), from + shift, to - from, added.letters(from, to - from)));
                }
            }
        });
        return blocks;
    }

    /** The parts of a block that no other block has used, either as added or as removed lines. */
    private static List<Block> freeParts(Block block, FileFingerprints added, BitSet done) {
        BitSet used = done.get(block.start(), block.start() + block.length());
        used.or(block.removal().restored().get(block.line(), block.line() + block.length()));
        used.set(block.length());
        List<Block> parts = new ArrayList<>();
        for (int from = used.nextClearBit(0); from < block.length(); from = used.nextClearBit(used.nextSetBit(from))) {
            int length = used.nextSetBit(from) - from;
            int start = block.start() + from;
            parts.add(new Block(start, block.removal(), block.line() + from, length, added.letters(start, length)));
        }
        return parts;
    }

    private static boolean isMovedOrPutBack(String path, FileDiff.Hunk hunk, Block block, boolean byPerson) {
        Removal removal = block.removal();
        if (!removal.path().equals(path)) {
            return block.length() >= LINES_ELSEWHERE
                    && hunk.added().weight(block.start(), block.length()) >= WEIGHT_ELSEWHERE;
        }
        // A short block is recognised only if the side that removed it, person or agent, puts all of it back in the
        // same place.
        boolean whole = block.length() == removal.lines().size()
                && block.length() == hunk.added().size();
        return block.letters() >= LETTERS_IN_FILE
                || (whole && removal.start() == hunk.start() && removal.byPerson() == byPerson);
    }

    /** The lines to index a block by: those with any weight, or the first line if none has any. */
    private static IntStream keys(FileFingerprints lines) {
        boolean weightless = lines.weight(0, lines.size()) == 0;
        return IntStream.range(0, lines.size()).filter(line -> weightless ? line == 0 : lines.weight(line) > 0);
    }
}
