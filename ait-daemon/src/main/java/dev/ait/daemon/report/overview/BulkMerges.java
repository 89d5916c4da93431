package dev.ait.daemon.report.overview;

import dev.ait.daemon.repo.git.Ancestry;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.MergeForecast;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the conflicts of many pairs of versions at once. The number of git processes grows only with that of their merge bases. */
final class BulkMerges {
    /** A forecast costs about as much as this many merges. */
    static final int MIN_PAIRS = 6;

    private final Git git;
    private final Ancestry ancestry;

    /** The versions' heads must be in the ancestry. */
    record Pair(WorkVersion one, WorkVersion other) {}

    BulkMerges(Git git, Ancestry ancestry) {
        this.git = git;
        this.ancestry = ancestry;
    }

    /** Leaves out the pairs that need a real merge. */
    Map<Pair, List<String>> conflicts(List<Pair> pairs) {
        Map<String, List<Pair>> byBase = new HashMap<>();
        pairs.forEach(pair -> ancestry.mergeBase(pair.one().head, pair.other().head)
                .ifPresent(base ->
                        byBase.computeIfAbsent(base, key -> new ArrayList<>()).add(pair)));
        byBase.values().removeIf(group -> group.size() < MIN_PAIRS);

        Map<Pair, List<String>> answers = new HashMap<>();
        ParallelGitCalls.map(List.copyOf(byBase.entrySet()), group -> forecast(group.getKey(), group.getValue()))
                .forEach(answers::putAll);
        return answers;
    }

    private Map<Pair, List<String>> forecast(String base, List<Pair> pairs) {
        List<MergeForecast.Pair> trees = pairs.stream()
                .map(pair -> new MergeForecast.Pair(
                        pair.one().treeId(git), pair.other().treeId(git)))
                .toList();
        Map<MergeForecast.Pair, List<String>> found =
                new MergeForecast(git).conflicts(git.trees().of(base), trees);
        Map<Pair, List<String>> answers = new HashMap<>();
        for (int i = 0; i < pairs.size(); i++) {
            List<String> conflicts = found.get(trees.get(i));
            if (conflicts != null) {
                answers.put(pairs.get(i), conflicts);
            }
        }
        return answers;
    }
}
