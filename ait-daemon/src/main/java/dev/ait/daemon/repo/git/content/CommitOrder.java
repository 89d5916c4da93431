package dev.ait.daemon.repo.git.content;

import dev.ait.daemon.repo.git.Git;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Orders the commits of one blame by time. Commits of the same second, as a rebase creates, are ordered by ancestry.
 */
public final class CommitOrder {
    private final Git git;
    private final Map<Long, Set<String>> bySecond = new HashMap<>();
    private final Map<Long, List<String>> newestFirst = new HashMap<>();

    public CommitOrder(Git git, Collection<GitBlame.Origin> origins) {
        this.git = git;
        for (GitBlame.Origin origin : origins) {
            if (origin.commit() != null) {
                bySecond.computeIfAbsent(origin.committed(), time -> new TreeSet<>())
                        .add(origin.commit());
            }
        }
    }

    public Comparator<GitBlame.Origin> oldestFirst() {
        return Comparator.comparingLong(GitBlame.Origin::committed).thenComparingInt(origin -> -rank(origin));
    }

    public boolean isAtOrBefore(GitBlame.Origin one, GitBlame.Origin other) {
        return one.commit() != null && oldestFirst().compare(one, other) <= 0;
    }

    private int rank(GitBlame.Origin origin) {
        Set<String> tied = bySecond.getOrDefault(origin.committed(), Set.of());
        return tied.size() < 2
                ? 0
                : newestFirst
                        .computeIfAbsent(
                                origin.committed(),
                                time -> git.feed(
                                                String.join("\n", tied) + "\n",
                                                "rev-list",
                                                "--topo-order",
                                                "--max-age=" + time,
                                                "--stdin")
                                        .lines()
                                        .toList())
                        .indexOf(origin.commit());
    }
}
