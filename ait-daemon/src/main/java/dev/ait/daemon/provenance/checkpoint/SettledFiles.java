package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTree;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Remembers the uncommitted files that the last checkpoint has as they are. git's index does that only for committed ones,
 * so without this each scan would hash all the others again. Use it only on the working tree's executor.
 */
final class SettledFiles {
    private static final int MAX_FILES = 20_000;

    private Map<String, State> settled = new HashMap<>();

    /** What git says of a file, and when it last changed. */
    record State(List<GitStatus.Entry> entries, Instant changed) {}

    /** The states of the files that were last changed so long ago that another change would get a later time. */
    static Map<String, State> statesOf(WorkingTree files, GitStatus status) {
        Instant recently = SystemClock.now().minus(FileClock.LONGEST_TICK.multipliedBy(2));
        Map<String, State> states = new HashMap<>();
        status.entries().stream()
                .limit(MAX_FILES)
                // A new submodule is told from a stray repository by a change to .gitmodules.
                .filter(entry -> !entry.gitlink() && !entry.path().equals(".gitmodules"))
                .collect(Collectors.groupingBy(GitStatus.Entry::path))
                .forEach((path, entries) -> {
                    WorktreeCheckpointer.ChangeTime time = WorktreeCheckpointer.time(files.file(path));
                    if (time.isBefore(recently) && entries.stream().noneMatch(GitStatus.Entry::isDeleted)) {
                        states.put(path, new State(entries, requireNonNull(time.value())));
                    }
                });
        return states;
    }

    /** The paths that are still as they were remembered. */
    Set<String> among(Map<String, State> states) {
        return states.keySet().stream()
                .filter(path -> Objects.equals(states.get(path), settled.get(path)))
                .collect(Collectors.toSet());
    }

    void remember(Map<String, State> states) {
        settled = new HashMap<>(states);
    }

    void forget(Collection<String> paths) {
        paths.forEach(settled::remove);
    }
}
