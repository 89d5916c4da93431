package dev.ait.schema.result;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code ait status} and {@code ait doctor}.
 *
 * @param ok whether no check found a problem
 * @param ready whether there is an agent, and each one shown runs through ait in the caller's shell
 * @param aitPaths every {@code ait} on the caller's PATH, the active one first
 * @param changes what {@code --fix} did
 * @param openAttempts for {@code ait status}, their rows of {@code ait list}
 */
public record Diagnosis(
        boolean ok,
        boolean ready,
        String version,
        List<String> aitPaths,
        @Nullable String repoRoot,
        boolean initialized,
        List<AgentStatus> agents,
        List<Finding> checks,
        List<FileChanges.Change> changes,
        @Nullable List<ListRow> openAttempts) {
    public Diagnosis(
            boolean ok,
            boolean ready,
            String version,
            List<String> aitPaths,
            @Nullable String repoRoot,
            boolean initialized,
            List<AgentStatus> agents,
            List<Finding> checks,
            List<FileChanges.Change> changes) {
        this(ok, ready, version, aitPaths, repoRoot, initialized, agents, checks, changes, null);
    }

    public Diagnosis withOpenAttempts(List<ListRow> rows) {
        return new Diagnosis(ok, ready, version, aitPaths, repoRoot, initialized, agents, checks, changes, rows);
    }

    public Diagnosis with(List<Finding> more) {
        boolean sound = ok && more.stream().noneMatch(check -> check.level() == Finding.Level.PROBLEM);
        List<Finding> all = Stream.concat(checks.stream(), more.stream()).toList();
        return new Diagnosis(sound, ready, version, aitPaths, repoRoot, initialized, agents, all, changes);
    }

    public Diagnosis after(List<FileChanges.Change> fixes) {
        return new Diagnosis(ok, ready, version, aitPaths, repoRoot, initialized, agents, checks, fixes);
    }
}
