package dev.ait.daemon.provenance.match;

import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds blocks that were moved to another file in two steps: first written there, and then removed where they were. Agents
 * extract code in that order.
 */
final class LateMoves {
    /** For each fingerprint of a distinctive line, the paths that it was added to, and in which step first. */
    private final Map<Integer, Map<String, Integer>> arrivals = new HashMap<>();

    void remember(int step, FileDiff file) {
        file.hunks()
                .forEach(hunk -> distinctive(hunk.added())
                        .forEach(hash -> arrivals.computeIfAbsent(hash, key -> new HashMap<>(2))
                                .putIfAbsent(file.path(), step)));
    }

    /** The other paths that several of the hunk's removed lines were added to, later than to the hunk's own file. */
    List<String> destinations(String path, FileDiff.Hunk hunk) {
        Map<String, Integer> lines = new TreeMap<>();
        distinctive(hunk.removed()).forEach(hash -> {
            Map<String, Integer> steps = arrivals.getOrDefault(hash, Map.of());
            steps.forEach((other, step) -> {
                if (step > steps.getOrDefault(path, 0)) {
                    lines.merge(other, 1, Integer::sum);
                }
            });
        });
        return lines.keySet().stream()
                .filter(other -> lines.getOrDefault(other, 0) > 1)
                .toList();
    }

    private static IntStream distinctive(FileFingerprints lines) {
        return IntStream.range(0, lines.size())
                .filter(line -> lines.weight(line) >= FingerprintAlignment.DISTINCTIVE_WEIGHT)
                .map(lines::hash)
                .distinct();
    }
}
