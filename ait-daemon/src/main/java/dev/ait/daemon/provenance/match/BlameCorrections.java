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
 * Corrects lines that git traces to an older commit than the one they were written for. Where lines are identical, the
 * diff of a whole commit can pair them differently than the single edits did, and mistake a new brace for an old one.
 */
public final class BlameCorrections {
    private BlameCorrections() {}

    /**
     * Keeps the offered corrections that a diff's confusion can explain: runs in which every line has a duplicate. A
     * run with a unique line is in the commit's parent for another reason, namely that somebody else made the same
     * change.
     *
     * @param known whether a line is already known to be a correction, and so needs no duplicate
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

    /** Applies the corrections in the commits' notes to the authors of blamed lines, oldest commit first. */
    public static void apply(
            Git git, List<GitBlame.Line> lines, Map<GitBlame.Origin, CommitNote.File> noted, FileSources authors) {
        Map<GitBlame.Origin, Long> blamed =
                lines.stream().collect(Collectors.groupingBy(GitBlame.Line::origin, Collectors.counting()));
        Set<Integer> seen = new HashSet<>();
        Set<Integer> duplicates = lines.stream()
                .map(GitBlame.Line::hash)
                .filter(hash -> !seen.add(hash))
                .collect(Collectors.toSet());
        Map<GitBlame.Origin, List<Claim>> claims = new HashMap<>();
        noted.forEach((origin, file) -> {
            if (!file.corrections().isEmpty()
                    || !file.earlier().isEmpty()
                    || file.authors().size() > blamed.getOrDefault(origin, 0L)) {
                claims.put(origin, claims(lines, duplicates, authors, origin, file));
            }
        });
        // Return early if possible, because ordering the commits may start a git process.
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

    /**
     * Aligns a commit's note with the blamed lines, and returns the authors that it claims for them. The lines that are
     * no newer than the commit are what remains of its version of the file. Those that git blames on the commit itself
     * are aligned by line number, and the others by fingerprint.
     */
    private static List<Claim> claims(
            List<GitBlame.Line> lines,
            Set<Integer> duplicates,
            FileSources authors,
            GitBlame.Origin origin,
            CommitNote.File file) {
        FileSources all = file.all();
        int[] remaining = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).origin().commit() != null
                        && lines.get(i).origin().committed() <= origin.committed())
                .toArray();
        BitSet anchors = new BitSet();
        int[] hashes = new int[remaining.length];
        Map<Integer, Integer> copies = new HashMap<>();
        for (int i = 0; i < remaining.length; i++) {
            GitBlame.Line line = lines.get(remaining[i]);
            boolean anchor = line.origin().equals(origin);
            hashes[i] = anchor ? FingerprintAlignment.placeholder(line.index()) : line.hash();
            anchors.set(line.index(), anchor || anchors.get(line.index()));
            copies.merge(hashes[i], 1, Integer::sum);
        }
        LineFingerprints prints = file.prints();
        int[] noted = IntStream.range(0, prints.lines.length)
                .map(i -> anchors.get(prints.lines[i])
                        ? FingerprintAlignment.placeholder(prints.lines[i])
                        : prints.hashes[i])
                .toArray();
        IntPredicate unique = i -> copies.getOrDefault(hashes[i], 0) == 1;
        List<Claim> claims = new ArrayList<>();
        for (LineMap.Run run : FingerprintAlignment.of(
                hashes, i -> unique.test(i) ? FingerprintAlignment.DISTINCTIVE_WEIGHT : 0, prints.lines, noted)) {
            int shift = run.otherStart() - run.start();
            IntSummaryStatistics certain = IntStream.range(run.start(), run.start() + run.length())
                    .filter(i -> unique.test(i) || i == 0 || i == remaining.length - 1)
                    .summaryStatistics();
            BitSet unowned = new BitSet();
            for (int i = run.start(); i < run.start() + run.length(); i++) {
                LineSource corrected = file.corrections().get(i + shift);
                LineSource other = anchors.get(i + shift) ? null : all.get(i + shift);
                if (corrected != null) {
                    claims.add(new Claim(remaining[i], corrected, !corrected.isKnown()));
                } else if (other != null) {
                    claims.add(new Claim(remaining[i], other, true));
                    unowned.set(i, authors.get(remaining[i]) == null);
                }
            }
            // The diff of a merge or a rewrite can trace these lines to their duplicates. Claim them only between lines
            // that are certainly aligned: beyond those, they may really be the duplicates.
            for (int from = unowned.nextSetBit(0); from >= 0; from = unowned.nextSetBit(unowned.nextClearBit(from))) {
                int to = unowned.nextClearBit(from);
                if (from >= certain.getMin()
                        && to - 1 <= certain.getMax()
                        && IntStream.range(from, to).allMatch(i -> duplicates.contains(hashes[i]))) {
                    IntStream.range(from, to)
                            .forEach(i -> claims.add(new Claim(
                                    remaining[i],
                                    requireNonNull(all.get(i + shift)).withoutToolEvidence(),
                                    false)));
                }
            }
        }
        return claims;
    }

    /** A note's author for a line. A claim that {@code refines} only replaces another source from the same attempt. */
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
