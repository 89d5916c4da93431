package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The history of many commits since their last common ancestor, held in memory. Only those commits may be asked about. */
public final class Ancestry {
    private static final int MAX_HEADS = 2000;
    private static final int MAX_COMMITS = 50_000;

    /** Children come before their parents. The common ancestor is last, and stands for its own history too. */
    private final List<String> commits = new ArrayList<>();

    private final List<List<String>> parents = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<String, BitSet> ancestors = new ConcurrentHashMap<>();

    private Ancestry(List<String> lines) {
        for (String line : lines) {
            List<String> oids = List.of(line.split(" ", -1));
            places.put(oids.get(0), commits.size());
            commits.add(oids.get(0));
            parents.add(oids.subList(1, oids.size()));
        }
    }

    /** Empty if the commits have no common ancestor, or there are too many of them or too many since. */
    public static Optional<Ancestry> of(Git git, Set<String> heads) {
        if (heads.isEmpty() || heads.size() > MAX_HEADS) {
            return Optional.empty();
        }
        return git.query(Stream.concat(Stream.of("merge-base", "--octopus"), heads.stream())
                        .toArray(String[]::new))
                .map(root -> Stream.concat(
                                git.feed(
                                                String.join("\n", heads) + "\n^" + root + "\n",
                                                "rev-list",
                                                "--parents",
                                                "--topo-order",
                                                "--max-count=" + MAX_COMMITS,
                                                "--stdin")
                                        .lines(),
                                Stream.of(root))
                        .toList())
                .filter(lines -> lines.size() <= MAX_COMMITS)
                .map(Ancestry::new)
                .filter(found -> found.places.keySet().containsAll(heads));
    }

    /** Empty if there are several. The answer may itself be asked about. */
    public Optional<String> mergeBase(String one, String other) {
        BitSet common = (BitSet) ancestorsOf(one).clone();
        common.and(ancestorsOf(other));
        return common.isEmpty()
                ? Optional.empty()
                : Optional.of(commits.get(common.nextSetBit(0)))
                        .filter(newest -> ancestorsOf(newest).equals(common));
    }

    public boolean contains(String tip, String commit) {
        return ancestorsOf(tip).get(requireNonNull(places.get(commit)));
    }

    public CommitGraph.Distance distance(String head, String tip) {
        return new CommitGraph.Distance(countOnlyIn(head, tip), countOnlyIn(tip, head));
    }

    private int countOnlyIn(String one, String other) {
        BitSet only = (BitSet) ancestorsOf(one).clone();
        only.andNot(ancestorsOf(other));
        return only.cardinality();
    }

    private BitSet ancestorsOf(String commit) {
        return ancestors.computeIfAbsent(commit, start -> {
            BitSet found = new BitSet();
            found.set(requireNonNull(places.get(start)));
            for (int at = found.nextSetBit(0); at >= 0; at = found.nextSetBit(at + 1)) {
                parents.get(at).stream()
                        .map(places::get)
                        .filter(Objects::nonNull)
                        .forEach(found::set);
            }
            return found;
        });
    }
}
