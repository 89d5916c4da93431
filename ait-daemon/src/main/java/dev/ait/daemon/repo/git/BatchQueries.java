package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.LegacyIds;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.AttemptDiff;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Queries about many commits or refs. The number of git processes does not grow with their number. */
public final class BatchQueries {
    private static final String REMOTES = "refs/remotes/";

    private final Git git;

    /** A commit. {@code attemptIds} come from its trailers, with legacy ids converted. */
    public record Commit(
            String oid,
            String tree,
            List<String> parents,
            Instant committedAt,
            List<String> attemptIds,
            String subject) {}

    /**
     * A local branch such as {@code main}, or a remote one such as {@code origin/main}.
     *
     * @param upstream the name of the branch that it follows
     * @param pointsTo for a symbolic ref such as {@code origin/HEAD}, the name of the real branch
     */
    public record Branch(
            String name,
            boolean remote,
            String tip,
            String tree,
            Instant committedAt,
            String subject,
            @Nullable String upstream,
            @Nullable String pointsTo) {
        /** The branch's name without the remote's. */
        public String ownName() {
            return remote ? name.substring(name.indexOf('/') + 1) : name;
        }
    }

    /** A file, link or submodule in a tree. A submodule has the size -1. */
    public record Entry(String path, long size) {}

    public BatchQueries(Git git) {
        this.git = git;
    }

    /** Reads the commits, by id. Any that the repository lacks are left out. */
    public Map<String, Commit> commits(Collection<String> oids) {
        String present = git.feed(
                        oids.stream().map(oid -> oid + "\n").collect(Collectors.joining()),
                        "cat-file",
                        "--batch-check=%(objecttype) %(objectname)")
                .lines()
                .filter(line -> line.startsWith("commit "))
                .map(line -> line.substring("commit ".length()) + "\n")
                .collect(Collectors.joining());
        Map<String, Commit> commits = new HashMap<>();
        if (present.isEmpty()) {
            return commits;
        }
        String format = "--format=%H%n%T%n%P%n%ct%n%(trailers:key=" + CommitGraph.ATTEMPT_TRAILER
                + ",valueonly,unfold,separator=%x20)%n%s";
        for (String entry : Git.fields(git.feed(
                present,
                "log",
                "-z",
                format,
                "--encoding=UTF-8",
                "--no-show-signature",
                "--no-notes",
                "--no-walk",
                "--stdin",
                "--"))) {
            String[] parts = entry.split("\n", 6);
            commits.put(
                    parts[0],
                    new Commit(
                            parts[0],
                            parts[1],
                            words(parts[2]),
                            time(parts[3]),
                            words(parts[4]).stream().map(LegacyIds::current).toList(),
                            parts.length > 5 ? parts[5] : ""));
        }
        return commits;
    }

    /** Creates refs atomically. Fails if any of them exists. */
    public void createRefs(Map<String, String> oidsByRef) {
        StringBuilder steps = new StringBuilder();
        oidsByRef.forEach((ref, oid) ->
                steps.append("create ").append(ref).append(' ').append(oid).append('\n'));
        git.feed(steps.toString(), "update-ref", "--stdin");
    }

    /** Local and remote branches, the most recently changed first. */
    public List<Branch> branches() {
        String format =
                "--format=%(refname)%00%(objectname)%00%(committerdate:unix)%00%(upstream:lstrip=2)%00%(symref:lstrip=2)%00%(tree)%00%(subject)";
        return Arrays.stream(git.run("for-each-ref", "--sort=-committerdate", format, Refs.HEADS, REMOTES)
                        .split("\n", -1))
                .map(line -> line.split("\0", 7))
                .filter(parts -> parts.length == 7)
                .map(parts -> new Branch(
                        parts[0].split("/", 3)[2],
                        parts[0].startsWith(REMOTES),
                        parts[1],
                        parts[5],
                        time(parts[2]),
                        parts[6],
                        parts[3].isEmpty() ? null : parts[3],
                        parts[4].isEmpty() ? null : parts[4]))
                .toList();
    }

    /** A tree to compare, and the one to compare it with. Both are ids of trees. */
    public record TreePair(String from, String to) {}

    /** As {@link Trees#stat}, for each pair. */
    public Map<TreePair, List<AttemptDiff.FileChange>> stats(Collection<TreePair> pairs) {
        return diffs(pairs, Trees::parseNumstat, "--numstat", "-M", Trees.RENAME_LIMIT);
    }

    /** As {@link Trees#changes}, for each pair. The changed directories are listed too. */
    Map<TreePair, List<Trees.Change>> changesWithDirectories(Collection<TreePair> pairs) {
        return diffs(pairs, Trees::parseChanges, "-t", "--no-renames", "--ignore-submodules=none");
    }

    private <T> Map<TreePair, T> diffs(Collection<TreePair> pairs, Function<String, T> parse, String... options) {
        List<TreePair> distinct = pairs.stream().distinct().toList();
        List<String> lines = distinct.stream()
                .map(pair -> pair.from() + " " + pair.to() + "\n")
                .toList();
        String output = git.feed(
                        String.join("", lines),
                        Stream.concat(Stream.of("diff-tree", "--stdin", "-r", "-z"), Stream.of(options))
                                .toArray(String[]::new))
                + "\n";
        // git repeats each line of the input before its answer.
        Map<TreePair, T> answers = new HashMap<>();
        int at = 0;
        for (int i = 0; i < lines.size(); i++) {
            if (!output.startsWith(lines.get(i), at)) {
                throw new AitException(
                        ErrorCode.GIT_FAILED,
                        "git cannot compare the trees " + lines.get(i).strip());
            }
            int start = at + lines.get(i).length();
            int next = i + 1 < lines.size() ? output.indexOf(lines.get(i + 1), start) : -1;
            at = next >= 0 ? next : Math.max(start, output.length() - 1);
            answers.put(distinct.get(i), parse.apply(output.substring(start, at)));
        }
        return answers;
    }

    /** Lists a tree recursively. */
    public List<Entry> entries(String tree) {
        return Git.fields(git.run("ls-tree", "-r", "-z", "--long", "--full-tree", tree)).stream()
                .map(line -> line.split("\t", 2))
                .map(parts -> {
                    String size = parts[0].substring(parts[0].lastIndexOf(' ') + 1);
                    return new Entry(parts[1], size.matches("[0-9]+") ? Long.parseLong(size) : -1);
                })
                .toList();
    }

    /** Whether the index of this working tree has the path. */
    public boolean isTracked(String path) {
        return !git.run("--literal-pathspecs", "ls-files", "--", path).isEmpty();
    }

    private static List<String> words(String text) {
        return Arrays.stream(text.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static Instant time(String seconds) {
        return seconds.matches("[0-9]{1,11}") ? Instant.ofEpochSecond(Long.parseLong(seconds)) : Instant.EPOCH;
    }
}
