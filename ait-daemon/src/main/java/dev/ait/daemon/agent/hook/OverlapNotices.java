package dev.ait.daemon.agent.hook;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.wire.EventPayload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tells an agent, once for each file, that another open attempt has changed a file that it has just written. */
final class OverlapNotices {
    private OverlapNotices() {}

    /** Returns the notice for a finished tool call. It reads only the database, because a hook is waiting. */
    static Optional<String> after(Store store, String attemptId, Observation.ToolCall call) {
        List<String> written = call.files().stream()
                .filter(file -> call.success() && file.access() == EventPayload.Access.WRITE)
                .map(EventPayload.FileAccess::path)
                // A path that is still absolute lies outside the worktree.
                .filter(path -> !path.startsWith("/"))
                .toList();
        boolean overlaps = !written.isEmpty()
                && store.read(tx -> written.stream()
                        .anyMatch(path ->
                                !tx.overview().othersChanging(attemptId, path).isEmpty()));
        List<String> shared = overlaps ? store.write(tx -> claimNewOverlaps(tx, attemptId, written)) : List.of();
        return shared.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "ait: another open attempt, in a worktree of its own, has also changed " + Texts.some(shared)
                                + ". Your edit stands, but the two may conflict when they land. 'ait conflicts' says whether they do.");
    }

    private static List<String> claimNewOverlaps(Transaction tx, String attemptId, List<String> paths) {
        List<String> shared = new ArrayList<>();
        for (String path : paths) {
            List<String> others = tx.overview().othersChanging(attemptId, path);
            if (!others.isEmpty() && tx.overview().markTold(attemptId, path)) {
                shared.add("%s (%s)".formatted(path, Texts.some(others)));
            }
        }
        return shared;
    }
}
