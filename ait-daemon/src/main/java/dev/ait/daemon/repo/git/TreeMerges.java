package dev.ait.daemon.repo.git;

import java.util.List;
import java.util.Set;

/** Computes merged trees without changing a worktree, an index or a ref. */
public final class TreeMerges {
    private final Git git;

    /** A merge's result. If there are conflicts, the tree's files have conflict markers. */
    public record Merge(String tree, List<String> conflicts) {
        public boolean isClean() {
            return conflicts.isEmpty();
        }
    }

    public TreeMerges(Git git) {
        this.git = git;
    }

    public Merge ofCommits(String ours, String theirs) {
        GitProcess.Result result = git.tryRun(
                "",
                List.of(
                        "merge-tree",
                        "--write-tree",
                        "--name-only",
                        "--no-messages",
                        "--allow-unrelated-histories",
                        "-z",
                        ours,
                        theirs));
        List<String> fields =
                Git.fields((result.status() == 1 && result.output().size() > 0 ? result : result.orThrow()).text());
        List<String> conflicts =
                fields.stream().skip(1).filter(path -> !path.isEmpty()).toList();
        // Some conflicts, such as over a renamed directory, belong to no one file.
        return new Merge(fields.get(0), conflicts.isEmpty() && !result.ok() ? List.of("(a directory)") : conflicts);
    }

    /** The paths that git cannot merge, sorted. */
    public List<String> conflicts(String one, String other) {
        return ofCommits(one, other).conflicts().stream()
                // git reports a file that is in the way of a directory as PATH~SIDE.
                .map(path -> path.replace("~" + one, "").replace("~" + other, ""))
                .distinct()
                .sorted()
                .toList();
    }

    /** Applies the difference between {@code from} and {@code to} to {@code onto}, as a three-way merge. */
    public Merge applyChange(String from, String to, String onto) {
        if (from.equals(onto) || from.equals(to)) {
            return new Merge(from.equals(onto) ? to : onto, List.of());
        }
        // Before 2.40, git cannot be given a merge base, so build commits whose history has the right one.
        Trees trees = git.trees();
        List<String> base = List.of(trees.hiddenCommit(from, List.of(), "base"));
        return ofCommits(trees.hiddenCommit(onto, base, "ours"), trees.hiddenCommit(to, base, "theirs"));
    }

    /** What {@code git rebase} would give, or the first conflict at which it would stop. */
    public Merge ofRebase(String onto, String head) {
        Trees trees = git.trees();
        Merge result = new Merge(trees.of(onto), List.of());
        String picks = git.run(
                "rev-list",
                "--reverse",
                "--topo-order",
                "--no-merges",
                "--right-only",
                "--cherry-pick",
                "--no-commit-header",
                "--format=%T %P",
                onto + "..." + head,
                "--");
        for (String pick : picks.lines().toList()) {
            String[] treeAndParent = pick.split(" ", -1);
            String before = treeAndParent[1].isEmpty() ? trees.treeContaining(Set.of()) : trees.of(treeAndParent[1]);
            result = applyChange(before, treeAndParent[0], result.tree());
            if (!result.isClean()) {
                break;
            }
        }
        return result;
    }

    /** As {@link #applyChange}, but a file with a conflict stays as it is in {@code onto}. It needs a working tree. */
    public String applyWherePossible(String from, String to, String onto) {
        return resolveWith(onto, applyChange(from, to, onto));
    }

    /** The merge's tree, with each file that has a conflict taken from {@code tree}. It needs a working tree. */
    public String resolveWith(String tree, Merge merge) {
        return merge.isClean()
                ? merge.tree()
                : git.trees().withPathsFrom(merge.tree(), tree, Set.copyOf(merge.conflicts()));
    }
}
