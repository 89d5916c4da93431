package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which of an attempt's carried changes are staged. Committing the agent's part and rewriting commits both unstage them,
 * and closing this stages them again. No file's content depends on it, so it is in no journal.
 */
final class StagedCopy implements AutoCloseable {
    private final Repo repo;
    private final Caller caller;
    private final Attempt attempt;
    private final @Nullable Staged staged;

    private record Staged(String headTree, String indexTree, Set<String> carriedPaths) {}

    StagedCopy(Repo repo, Caller caller, Attempt attempt) {
        this.repo = repo;
        this.caller = caller;
        this.attempt = attempt;
        Git git = Git.in(attempt.workspace(), caller);
        Staged found = null;
        try {
            found = CarriedChanges.of(repo, caller, attempt)
                    .filter(carried -> git.files().hasStagedChanges())
                    .map(carried ->
                            new Staged(git.trees().of("HEAD"), git.files().indexTree(), Set.copyOf(carried.paths())))
                    .orElse(null);
        } catch (AitException damagedOrUnmerged) {
            // The operation itself mends such an index, or refuses it.
        }
        staged = found;
    }

    @Override
    public void close() {
        Staged before = staged;
        if (before != null && AttemptRefresher.isOnDisk(repo.attempt(attempt.id()))) {
            Log.failures("stage the carried changes again", () -> restore(before));
        }
    }

    private void restore(Staged before) {
        Git git = Git.in(attempt.workspace(), caller);
        if (git.files().operationInProgress().isPresent() || git.files().hasStagedChanges()) {
            return;
        }
        String head = git.trees().of("HEAD");
        String index = new TreeMerges(git).applyWherePossible(before.headTree(), before.indexTree(), head);
        Set<String> uncommitted = Set.copyOf(git.files().status().paths());
        git.files()
                .setEntries(git.trees().changes(head, index).stream()
                        .filter(change ->
                                before.carriedPaths().contains(change.path()) && uncommitted.contains(change.path()))
                        .toList());
    }
}
