package dev.ait.daemon.provenance.match;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineFingerprints;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.CommitOrder;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.GitBlame;
import dev.ait.daemon.repo.git.content.LineMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lines that git traces past the commit in which they were written. Among equal lines, the diff of a whole commit can
 * pair other ones than its single edits did, and take a new brace for an old one.
 */
public final class BlameCorrections {
    private BlameCorrections() {}

    /**
     * Those of the offered that a diff can have confused. A stretch with a line like no other was in the commit's
     * parent for another reason: somebody else has made the same change.
     *
     * @param known whether a line needs no such test
     */
    static FileSources plausible(FileSources offered, IntPredicate known, FileDiff file, FileFingerprints lines) {
        FileSources kept = new FileSources();
        if (offered.isEmpty()) {
            return kept;
        }
        Map<Integer, Integer> copies = lines.copies();
        file.hunks().forEach(hunk -> hunk.removed().copies().forEach((hash, n) -> copies.merge(hash, n, Integer::sum)));
        BitSet all = offered.lines();
        for (int from = all.nextSetBit(0); from >= 0; from = all.nextSetBit(all.nextClearBit(from))) {
            int to = all.nextClearBit(from);
            if (IntStream.range(from, to)
                    .allMatch(line -> known.test(line) || copies.getOrDefault(lines.hash(line), 0) > 1)) {
                kept.copy(offered, from, to, from);
            }
        }
        return kept;
    }

    /** Changes the authors of blamed lines as the notes of their commits say, the newest last. */
    public static void apply(
            Git git, List<GitBlame.Line> lines, Map<GitBlame.Origin, CommitNote.File> noted, FileSources authors) {
        Map<GitBlame.Origin, Long> blamed =
                lines.stream().collect(Collectors.groupingBy(GitBlame.Line::origin, Collectors.counting()));
        Set<Integer> seen = new HashSet<>();
        Set<Integer> twins = lines.stream()
                .map(GitBlame.Line::hash)
                .filter(hash -> !seen.add(hash))
                .collect(Collectors.toSet());
        Map<GitBlame.Origin, List<Claim>> claims = new HashMap<>();
        noted.forEach((origin, file) -> {
            if (!file.corrections().isEmpty()
                    || !file.earlier().isEmpty()
                    || file.authors().size() > blamed.getOrDefault(origin, 0L)) {
                claims.put(origin, claims(lines, twins, authors, origin, file));
            }
        });
        // Putting commits in order can take a git process.
        if (claims.values().stream().flatMap(List::stream).noneMatch(claim -> claim.changes(authors))) {
            return;
        }
        CommitOrder order = new CommitOrder(git, blamed.keySet());
        claims.keySet().stream().sorted(order.oldestFirst()).forEach(origin -> {
            for (Claim claim : requireNonNull(claims.get(origin))) {
                if (claim.changes(authors)
                        && order.isAtOrBefore(lines.get(claim.line()).origin(), origin)) {
                    authors.set(claim.line(), claim.source().isKnown() ? claim.source() : null);
                }
            }
        });
    }

    /** The lines that are no newer than the commit are what is left of its version, and its own are known by place. */
    private static List<Claim> claims(
            List<GitBlame.Line> lines,
            Set<Integer> twins,
            FileSources authors,
            GitBlame.Origin origin,
            CommitNote.File file) {
        FileSources all = file.all();
        int[] left = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).origin().commit() != null
                        && lines.get(i).origin().committed() <= origin.committed())
                .toArray();
        BitSet anchors = new BitSet();
        int[] hashes = new int[left.length];
        Map<Integer, Integer> copies = new HashMap<>();
        for (int i = 0; i < left.length; i++) {
            GitBlame.Line line = lines.get(left[i]);
            boolean anchor = line.origin().equals(origin);
            hashes[i] = anchor ? FingerprintAlignment.standIn(line.index()) : line.hash();
            anchors.set(line.index(), anchor || anchors.get(line.index()));
            copies.merge(hashes[i], 1, Integer::sum);
        }
        LineFingerprints prints = file.prints();
        int[] noted = IntStream.range(0, prints.lines.length)
                .map(i ->
                        anchors.get(prints.lines[i]) ? FingerprintAlignment.standIn(prints.lines[i]) : prints.hashes[i])
                .toArray();
        IntPredicate unique = i -> copies.getOrDefault(hashes[i], 0) == 1;
        List<Claim> claims = new ArrayList<>();
        for (LineMap.Run run : FingerprintAlignment.of(
                hashes, i -> unique.test(i) ? FingerprintAlignment.TELLING : 0, prints.lines, noted)) {
            int shift = run.otherStart() - run.start();
            IntSummaryStatistics held = IntStream.range(run.start(), run.start() + run.length())
                    .filter(i -> unique.test(i) || i == 0 || i == left.length - 1)
                    .summaryStatistics();
            BitSet unowned = new BitSet();
            for (int i = run.start(); i < run.start() + run.length(); i++) {
                LineSource corrected = file.corrections().get(i + shift);
                LineSource other = anchors.get(i + shift) ? null : all.get(i + shift);
                if (corrected != null) {
                    claims.add(new Claim(left[i], corrected, !corrected.isKnown()));
                } else if (other != null) {
                    claims.add(new Claim(left[i], other, true));
                    unowned.set(i, authors.get(left[i]) == null);
                }
            }
            // The diff of a merge or a rewrite can trace these to their twins. At a loose end, they may be those twins.
            for (int from = unowned.nextSetBit(0); from >= 0; from = unowned.nextSetBit(unowned.nextClearBit(from))) {
                int to = unowned.nextClearBit(from);
                if (from >= held.getMin()
                        && to - 1 <= held.getMax()
                        && IntStream.range(from, to).allMatch(i -> twins.contains(hashes[i]))) {
                    IntStream.range(from, to)
                            .forEach(i -> claims.add(new Claim(
                                    left[i], requireNonNull(all.get(i + shift)).unpinned(), false)));
                }
            }
        }
        return claims;
    }

    /** One that only {@code refines} chooses among the attempt's own authors, and takes no line from anyone else. */
    private record Claim(int line, LineSource source, boolean refines) {
        boolean changes(FileSources authors) {
            LineSource present = authors.get(line);
            return present == null
                    ? !refines
                    : !present.matched().equals(source.matched())
                            && (!refines || Objects.equals(present.attemptId(), source.attemptId()));
        }
    }
}
