package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.LegacyIds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Finds attempts' commits in git, for rebuilding a lost database. Results are oldest first. */
public final class AttemptCommitScan {
    private static final String FORMAT =
            "--format=%%H%%x01%%P%%x01%%T%%x01%%ct%%x01%%S%%x01%%ce%%x01%1$s%%x01%2$s%%x01%%s"
                    .formatted(trailer(CommitGraph.ATTEMPT_TRAILER), trailer(CommitGraph.INTENT_TRAILER));

    private final Git git;

    /**
     * A commit, and in {@code ref} a branch that contains it. A missing trailer is empty. A root commit is its own
     * parent.
     */
    public record Commit(
            String oid,
            String parent,
            String tree,
            long atMs,
            String ref,
            boolean hidden,
            String attemptId,
            String intentId,
            String subject) {}

    public AttemptCommitScan(Git git) {
        this.git = git;
    }

    /** The unbroken chain of hidden commits that ends at the tip and whose subjects start with {@code subject}. */
    public List<Commit> chain(String tip, String subject) {
        List<Commit> chain = new ArrayList<>(log("--first-parent", tip, "--not", "--branches").stream()
                .takeWhile(commit -> commit.hidden() && commit.subject().startsWith(subject))
                .toList());
        Collections.reverse(chain);
        return chain;
    }

    /** The commits that have an attempt's trailer, on the branches whose names do not start with the prefix. */
    public List<Commit> landed(String prefix) {
        List<String> args = new ArrayList<>(List.of("--reverse", "--grep=^" + CommitGraph.ATTEMPT_TRAILER + ": "));
        git.refs()
                .currentBranch()
                .filter(branch -> git.refs().branchTip(branch).isPresent())
                .ifPresent(branch -> args.add(Refs.HEADS + branch));
        args.addAll(List.of("--exclude=" + Refs.HEADS + prefix + "*", "--glob=" + Refs.HEADS + "*"));
        return log(args.toArray(String[]::new));
    }

    /** The commits reachable from the tip that are only on branches whose names start with the prefix. */
    public List<Commit> unlanded(String tip, String prefix) {
        return log("--reverse", tip, "--not", "--exclude=" + prefix + "*", "--branches");
    }

    /** The first commit on the first-parent line that is not one of ait's pins. */
    public String firstVisible(String tip) {
        Commit commit = log("--max-count=1", tip).get(0);
        return commit.hidden()
                        && commit.attemptId().isEmpty()
                        && !commit.parent().equals(commit.oid())
                ? firstVisible(commit.parent())
                : commit.oid();
    }

    private static String trailer(String key) {
        return "%(trailers:key=" + key + ",valueonly,unfold,separator=%x20)";
    }

    private List<Commit> log(String... selection) {
        List<String> args = new ArrayList<>(
                List.of("log", "-z", "--topo-order", FORMAT, "--encoding=UTF-8", "--no-show-signature", "--no-notes"));
        args.addAll(List.of(selection));
        args.add("--");
        return Git.fields(git.run(args.toArray(String[]::new))).stream()
                .map(entry -> entry.split("\1", 9))
                .map(parts -> new Commit(
                        parts[0],
                        parts[1].isEmpty() ? parts[0] : parts[1].split(" ", 2)[0],
                        parts[2],
                        parts[3].matches("[0-9]{1,15}") ? Long.parseLong(parts[3]) * 1000 : 0,
                        parts[4],
                        parts[5].equals(CommitWriter.FALLBACK_EMAIL),
                        last(parts[6]),
                        last(parts[7]),
                        parts[8]))
                .toList();
    }

    /** A squashed commit has the trailers of all the commits in it. Its own comes last. */
    private static String last(String ids) {
        return LegacyIds.current(ids.substring(ids.strip().lastIndexOf(' ') + 1).strip());
    }
}
