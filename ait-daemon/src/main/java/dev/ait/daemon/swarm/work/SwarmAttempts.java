package dev.ait.daemon.swarm.work;

import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import java.util.function.BiConsumer;

/** Opens the attempts of a swarm, and closes those whose work is never meant to land. */
public final class SwarmAttempts {
    private final Repo repo;
    private final AttemptCreator creator;
    private final AttemptRefresher refresher;
    private final RemovalGuard guard;

    public SwarmAttempts(Repo repo, AttemptCreator creator, AttemptRefresher refresher, RemovalGuard guard) {
        this.repo = repo;
        this.creator = creator;
        this.refresher = refresher;
        this.guard = guard;
    }

    /** {@code claim} runs in the transaction that stores the attempt, so that a crash cannot leave one unaccounted for. */
    String open(
            Caller caller,
            SwarmTable.Row swarm,
            String agentId,
            String stem,
            String base,
            BiConsumer<Transaction, String> claim) {
        return creator.create(
                        caller,
                        new AttemptCreator.Spec(swarm.intentId(), agentId, null, stem, base, false),
                        tx -> {},
                        (tx, id) -> {
                            tx.attempt(id).base(base, swarm.target()).save();
                            claim.accept(tx, id);
                        })
                .attemptId();
    }

    /** A discard that is no entry of the history by itself. The guard keeps the files. */
    public void close(Caller caller, String attemptId) {
        repo.withAttempt(attemptId, attempt -> {
            if (attempt.workspacePresent()) {
                // The guard makes its own pin, so a record that cannot be refreshed must not stop it.
                Log.failures("verify " + attemptId, () -> refresher.checkpointAndRefresh(caller, attempt));
                guard.discard(caller, repo.attempt(attemptId));
            }
            return true;
        });
    }
}
