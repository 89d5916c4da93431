package dev.ait.daemon.workspace.host;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Where a hosted attempt's latest run is, or was. The run's stand-in writes it.
 *
 * @param host empty while the run waits for a slot
 * @param sinceMs when the host began to work on it, or 0 while it waits
 * @param troubles the hosts that the run has lost, and why it gave up if it did
 */
public record Placement(String runId, String host, long sinceMs, List<String> troubles) {
    public static Optional<Placement> of(RepoLayout layout, String attemptId) {
        return Disk.read(file(layout, attemptId))
                .filter(text -> !text.isEmpty())
                .map(text -> Json.read(text, Placement.class));
    }

    /** The host that has or last had the attempt, or else those that it may go to. Null for an attempt that is not hosted. */
    public static @Nullable String describe(RepoLayout layout, String attemptId) {
        if (!HostPolicy.isHosted(layout, attemptId)) {
            return null;
        }
        return of(layout, attemptId)
                .map(Placement::host)
                .filter(host -> !host.isEmpty())
                .orElseGet(() -> String.join(",", HostPolicy.recorded(layout, attemptId)));
    }

    /** What a running attempt waits for before a host works on it. Null if it does not. */
    public static @Nullable String awaited(RepoLayout layout, String attemptId) {
        return of(layout, attemptId)
                .filter(placement -> placement.sinceMs() == 0)
                .map(placement -> placement.host().isEmpty() ? "a free slot" : "its worker to start")
                .orElse(null);
    }

    public static List<String> troublesOf(RepoLayout layout, String attemptId, String runId) {
        return of(layout, attemptId)
                .filter(placement -> placement.runId().equals(runId))
                .map(Placement::troubles)
                .orElse(List.of());
    }

    /** When a run began to work, which for a hosted one is after its wait for a host. Empty while it waits. */
    public static OptionalLong startOf(RepoLayout layout, RunTable.Run run) {
        return of(layout, run.attemptId())
                .filter(placement -> placement.runId().equals(run.id()))
                .map(placement ->
                        placement.sinceMs() == 0 ? OptionalLong.empty() : OptionalLong.of(placement.sinceMs()))
                .orElse(OptionalLong.of(run.startedMs()));
    }

    public void store(RepoLayout layout, String attemptId) {
        Disk.publish(file(layout, attemptId), Json.compact(this), "rw-------");
    }

    private static Path file(RepoLayout layout, String attemptId) {
        return layout.hosted(attemptId).resolve("placement.json");
    }
}
