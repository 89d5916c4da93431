package dev.ait.daemon.repo.git.content;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lists commits in bulk. */
public final class CommitList {
    private final Git git;

    /** {@code committed} is in seconds since the epoch, and {@code author} is {@code Name <email>}. */
    public record Entry(String oid, long committed, String author) {}

    /** A file's move from one path to another. */
    public record Rename(String from, String to) {}

    public CommitList(Git git) {
        this.git = git;
    }

    /** The commits in a range, newest first. {@code range} is a revision, or two with dots between them. */
    public List<Entry> in(String range) {
        GitProcess.Result result = git.tryRun("", arguments("--end-of-options", range, "--"));
        if (!result.ok()) {
            throw new AitException(ErrorCode.NOT_FOUND, "'%s' names no commits".formatted(range));
        }
        return parse(result.text());
    }

    /**
     * The commits reachable from the tips but not from the others. Ids that have been garbage-collected are ignored.
     */
    public List<Entry> from(Collection<String> tips, Collection<String> others) {
        String input = Stream.concat(tips.stream(), others.stream().map(oid -> "^" + oid))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
        return tips.isEmpty()
                ? List.of()
                : parse(git.tryRun(input, arguments("--ignore-missing", "--stdin"))
                        .orThrow()
                        .text());
    }

    /** The ids of the newest commits that changed a path, back to a time. None if the revision names no commit. */
    public List<String> touching(String revision, String path, long since, int limit) {
        List<String> args = List.of(
                "--literal-pathspecs",
                "rev-list",
                "--no-merges",
                "--max-age=" + since,
                "--max-count=" + limit,
                revision,
                "--",
                path);
        GitProcess.Result result = git.tryRun("", args);
        return result.ok() ? result.text().lines().toList() : List.of();
    }

    /** The commits since a time that were made in this working tree, even if they have been rewritten or deleted. */
    public Set<String> madeHere(Instant since) {
        return git.commits().madeInThisWorktree(List.of(maxAge(since)));
    }

    /** The commits since a time with the user as author or committer, on branches that do not start with the prefix. */
    public List<String> byUser(Instant since, String branchPrefix) {
        AsyncResult<Optional<String>> email = AsyncResult.start(() -> git.config("user.email"));
        return git.run(
                        "rev-list",
                        maxAge(since),
                        "--no-commit-header",
                        "--format=%H <%ae> <%ce>",
                        "--exclude=" + branchPrefix + "*",
                        "--branches",
                        "--")
                .lines()
                .filter(line -> email.get()
                        .filter(address -> line.contains("<" + address + ">"))
                        .isPresent())
                .map(line -> line.substring(0, line.indexOf(' ')))
                .toList();
    }

    private static String maxAge(Instant since) {
        return "--max-age=" + (since.getEpochSecond() - 1);
    }

    /** HEAD, tags, remotes' branches, and the local branches that do not start with the prefix. */
    public Set<String> tipsWithout(String branchPrefix) {
        Set<String> tips = git.run("rev-parse", "--exclude=" + branchPrefix + "*", "--branches", "--remotes", "--tags")
                .lines()
                .collect(Collectors.toCollection(TreeSet::new));
        git.refs().resolve("HEAD").ifPresent(tips::add);
        return tips;
    }

    /** The renames in these commits, oldest first. */
    public List<Rename> renames(Collection<String> newestFirst) {
        List<String> commits = new ArrayList<>(newestFirst);
        Collections.reverse(commits);
        List<String> fields = Git.fields(git.feed(
                String.join("\n", commits) + "\n",
                "diff-tree",
                "--stdin",
                "--no-commit-id",
                "-r",
                "-z",
                "-M",
                "--name-status",
                "--diff-filter=R"));
        return IntStream.range(0, fields.size() / 3)
                .mapToObj(i -> new Rename(fields.get(3 * i + 1), fields.get(3 * i + 2)))
                .toList();
    }

    private static List<String> arguments(String... selection) {
        return Stream.concat(
                        Stream.of("rev-list", "--no-commit-header", "--encoding=UTF-8", "--format=%H %ct %an <%ae>"),
                        Stream.of(selection))
                .toList();
    }

    private static List<Entry> parse(String output) {
        return Arrays.stream(output.split("\n", -1))
                .map(line -> line.split(" ", 3))
                .filter(fields -> fields.length == 3)
                .map(fields -> new Entry(fields[0], GitBlame.seconds(fields[1]), fields[2]))
                .toList();
    }
}
