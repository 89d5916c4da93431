package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.LegacyIds;
import dev.ait.schema.result.AttemptDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Queries about commits and their ancestry. */
public final class CommitGraph {
    public static final String ATTEMPT_TRAILER = "Attempt-Id";
    public static final String INTENT_TRAILER = "Intent-Id";

    private static final int MAX_PATHS = 100;
    /** git does not translate the reflog. */
    private static final Pattern MAKES_A_COMMIT = Pattern.compile(
            "[0-9a-f]+ (?:commit|revert|am|cherry-pick(?!: fast-forward)|[^:]*\\((?:pick|continue|squash|fixup|reword)\\))[^:]*:");

    private static final String FORMAT =
            "--format=%x00%x01%H%x00%P%x00%(trailers:key=" + ATTEMPT_TRAILER + ",valueonly,separator=%x20)%x00%s";

    private final Git git;

    /** A commit, the attempts that its trailers name, and what it changed. A merge lists no changes. */
    public record Commit(
            String oid, String parent, List<String> attemptIds, String subject, List<AttemptDiff.FileChange> changes) {}

    /** A commit's whole message, and the trailers in it. */
    public record Message(String text, List<String> trailers) {}

    /** The numbers of commits that only one of two sides has. */
    public record Distance(int ahead, int behind) {}

    CommitGraph(Git git) {
        this.git = git;
    }

    public boolean contains(String tip, String commit) {
        return tip.equals(commit)
                || git.query("merge-base", "--is-ancestor", commit, tip).isPresent();
    }

    public Distance distance(String head, String tip) {
        if (head.equals(tip)) {
            return new Distance(0, 0);
        }
        String[] counts = git.run("rev-list", "--left-right", "--count", head + "..." + tip, "--")
                .split("\t", 2);
        return new Distance(Integer.parseInt(counts[0]), Integer.parseInt(counts[1]));
    }

    public Optional<String> mergeBase(String one, String other) {
        return git.query("merge-base", one, other);
    }

    /** The second parent of the last of these commits that has one. */
    public Optional<String> lastSecondParent(List<String> commits) {
        return git.feed(String.join("\n", commits) + "\n", "rev-list", "--no-walk=unsorted", "--parents", "--stdin")
                .lines()
                .map(line -> line.split(" ", -1))
                .filter(oids -> oids.length > 2)
                .map(oids -> oids[2])
                .reduce((earlier, later) -> later);
    }

    /** Whether merging {@code head} into {@code tip} would change nothing, as after a squash merge. */
    public boolean hasContentOf(String tip, String head) {
        return contains(tip, head)
                || git.query("merge-tree", "--write-tree", "--allow-unrelated-histories", tip, head)
                        .equals(Optional.of(git.trees().of(tip)));
    }

    /**
     * Whether a rebase lost changes that existed only in a merge commit of {@code head}. A rebase drops merge commits.
     */
    public boolean lostInRebase(String tip, String head, String rebased) {
        return !git.run("rev-list", "--merges", "--max-count=1", tip + ".." + head)
                        .isEmpty()
                && !git.query("merge-tree", "--write-tree", tip, head)
                        .equals(Optional.of(git.trees().of(rebased)));
    }

    /** The commits in {@code head} but not in {@code base}, oldest first. */
    public List<Commit> between(String base, String head) {
        return base.equals(head) ? List.of() : log("", "--numstat", "--reverse", "--topo-order", base + ".." + head);
    }

    /** Reads the commits without their changes. */
    public List<Commit> describe(Collection<String> oids) {
        return oids.isEmpty() ? List.of() : log(String.join("\n", oids) + "\n", "--no-walk", "--stdin");
    }

    /** The commits from base to head that are on no local or remote branch other than the given ones. */
    public Set<String> onlyOn(Collection<String> branches, String base, String head) {
        List<String> args = new ArrayList<>(List.of("rev-list", head, "--not", base));
        branches.forEach(branch -> args.add("--exclude=" + branch));
        args.add("--branches");
        branches.forEach(branch -> args.add("--exclude=*/" + branch));
        args.add("--remotes");
        return git.run(args.toArray(String[]::new)).lines().collect(Collectors.toSet());
    }

    /** The commits of {@code old} that {@code head} has neither as they are nor as the same patch. */
    public List<Commit> missingFrom(String head, String old) {
        return log("", "--cherry-pick", "--right-only", "--no-merges", head + "..." + old);
    }

    /** The messages of the commits in {@code head} but not in {@code base}, oldest first and without merges. */
    public List<Message> messages(String base, String head) {
        return Git.fields(git.run(
                        "log",
                        "-z",
                        "--reverse",
                        "--no-merges",
                        "--encoding=UTF-8",
                        "--no-show-signature",
                        "--no-notes",
                        "--format=%(trailers:only,unfold)%x01%B",
                        base + ".." + head,
                        "--"))
                .stream()
                .map(entry -> entry.split("\1", 2))
                .map(parts -> new Message(
                        parts[1].strip(),
                        parts[0].lines().filter(line -> !line.isBlank()).toList()))
                .toList();
    }

    /** The commits on the first-parent line from base to tip that change any of the paths, oldest first. */
    public List<String> touching(String base, String tip, List<String> paths) {
        String some = paths.stream()
                .filter(path -> path.indexOf('\n') < 0)
                .limit(MAX_PATHS)
                .map(path -> ":(top,literal)" + path + "\n")
                .collect(Collectors.joining());
        return git.feed(base + ".." + tip + "\n--\n" + some, "rev-list", "--first-parent", "--reverse", "--stdin")
                .lines()
                .toList();
    }

    /** The commits that were made in this worktree, as far as its reflog goes back. A checkout, reset or fast-forward makes none. */
    public Set<String> madeInThisWorktree() {
        return madeInThisWorktree(List.of());
    }

    /** As above, with options that limit the log. */
    public Set<String> madeInThisWorktree(List<String> limits) {
        List<String> args = new ArrayList<>(List.of("log", "--walk-reflogs", "--no-show-signature", "--format=%H %gs"));
        args.addAll(limits);
        args.addAll(List.of("HEAD", "--"));
        return git.tryRun("", args)
                .text()
                .lines()
                .filter(line -> MAKES_A_COMMIT.matcher(line).lookingAt())
                .map(line -> line.substring(0, line.indexOf(' ')))
                .collect(Collectors.toSet());
    }

    /** The remote-tracking branches that contain the commit. */
    public List<String> remoteBranchesWith(String commit) {
        return git.run("for-each-ref", "--contains", commit, "--format=%(refname:lstrip=2)", "refs/remotes/")
                .lines()
                .filter(name -> !name.endsWith("/HEAD"))
                .toList();
    }

    private List<Commit> log(String input, String... selection) {
        List<String> args = new ArrayList<>(List.of(
                "log",
                "-z",
                FORMAT,
                "--encoding=UTF-8",
                "--no-show-signature",
                "--no-notes",
                "-M",
                Trees.RENAME_LIMIT,
                "--no-textconv"));
        args.addAll(List.of(selection));
        args.add("--");
        return Arrays.stream(git.tryRun(input, args).orThrow().text().split("\0\1"))
                .skip(1)
                .map(CommitGraph::parse)
                .toList();
    }

    private static Commit parse(String entry) {
        String[] parts = entry.split("\0", 5);
        return new Commit(
                parts[0],
                parts[1].split(" ", 2)[0],
                parts[2].isBlank()
                        ? List.of()
                        : Arrays.stream(parts[2].strip().split(" +"))
                                .map(LegacyIds::current)
                                .toList(),
                parts.length > 3 ? parts[3] : "",
                parts.length > 4 ? Trees.parseNumstat(parts[4]) : List.of());
    }
}
