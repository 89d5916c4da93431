package dev.ait.daemon.repo.git.content;

import dev.ait.daemon.repo.git.Git;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the reflogs of the local branches say about how commits came to be. It reads them once, when first asked. */
public final class BranchReflogs {
    private static final int MAX_ENTRIES = 5000;
    /** How many commits after a reset may still be made of the work that it took back. */
    private static final int MAX_COMMITS_SINCE = 20;

    private final Git git;
    private final Map<String, Set<String>> replaced = new HashMap<>();
    /** Each branch's entries, newest first. */
    private @Nullable Collection<List<Entry>> logs;

    private record Entry(String commit, String branch, String action) {
        boolean amends() {
            return action.startsWith("commit (amend)");
        }

        boolean leavesTheTipBehind() {
            return amends() || action.startsWith("reset:");
        }
    }

    public BranchReflogs(Git git) {
        this.git = git;
    }

    /** Whether {@code git commit --amend} made the commit. */
    public boolean wasAmended(String commit) {
        return logs().stream()
                .flatMap(List::stream)
                .anyMatch(entry -> entry.amends() && entry.commit().equals(commit));
    }

    /** The commits that were amended or reset away just before this one was made, with only other commits in between. */
    public Set<String> replacedBy(String commit) {
        return replaced.computeIfAbsent(commit, key -> {
            List<String> tips =
                    logs().stream().flatMap(log -> tipsBefore(commit, log)).toList();
            return new CommitList(git)
                    .from(tips, List.of(commit)).stream()
                            .map(CommitList.Entry::oid)
                            .collect(Collectors.toSet());
        });
    }

    private static Stream<String> tipsBefore(String commit, List<Entry> log) {
        List<Entry> run = log.stream()
                .dropWhile(entry ->
                        !entry.commit().equals(commit) || !entry.action().startsWith("commit"))
                .limit(MAX_COMMITS_SINCE)
                .toList();
        return IntStream.range(1, run.size())
                .takeWhile(i -> run.get(i - 1).action().matches("(commit|reset:).*"))
                .filter(i -> run.get(i - 1).leavesTheTipBehind())
                .mapToObj(i -> run.get(i).commit());
    }

    private Collection<List<Entry>> logs() {
        if (logs == null) {
            List<String> args = List.of(
                    "log",
                    "--walk-reflogs",
                    "--no-show-signature",
                    "--max-count=" + MAX_ENTRIES,
                    "--format=%H %gD %gs",
                    "--branches",
                    "--");
            logs = git.tryRun("", args)
                    .text()
                    .lines()
                    .map(line -> line.split(" ", 3))
                    .filter(fields -> fields.length == 3)
                    .map(fields -> new Entry(fields[0], fields[1].replaceFirst("@\\{.*", ""), fields[2]))
                    .collect(Collectors.groupingBy(Entry::branch))
                    .values();
        }
        return logs;
    }
}
