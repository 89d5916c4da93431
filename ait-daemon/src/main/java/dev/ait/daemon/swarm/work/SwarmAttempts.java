package dev.ait.daemon.swarm.work;

import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.result.Swarm;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Creates a swarm's attempts, and discards those that are not going to land. */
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

    /**
     * {@code claim} runs in the transaction that stores the attempt, so a crash cannot leave an attempt that the swarm
     * does not know of.
     */
    String create(
            Caller caller,
            SwarmTable.Row swarm,
            String agentId,
            String stem,
            String base,
            BiConsumer<Transaction, String> claim) {
        Optional<Caller> carrier = repo.store()
                .read(tx -> tx.setting(carryKey(swarm.id())))
                .map(checkout -> new Caller(Path.of(checkout), caller.env(), caller.user()));
        return creator.create(
                        SandboxPolicy.asking(
                                onHosts(repo, carrier.orElse(caller), swarm.id()), isSandboxed(repo, swarm.id())),
                        new AttemptCreator.Spec(
                                swarm.intentId(), agentId, null, stem, base, false, carrier.isPresent()),
                        tx -> {},
                        (tx, id) -> {
                            tx.attempt(id).base(base, swarm.target()).save();
                            claim.accept(tx, id);
                        })
                .attemptId();
    }

    /** Discards the attempt without adding an entry to the history. {@link RemovalGuard} preserves its files. */
    public void discard(Caller caller, String attemptId) {
        repo.withAttempt(attemptId, attempt -> {
            if (attempt.workspacePresent()) {
                // The guard pins the files itself, so a failed refresh need not stop the discard.
                Log.failures("verify " + attemptId, () -> refresher.checkpointAndRefresh(caller, attempt));
                guard.discard(caller, repo.attempt(attemptId));
            }
            return true;
        });
    }

    /** Has each attempt of the swarm start with the changes that this checkout has at that time. */
    public static void carryFrom(Transaction tx, String swarmId, Path checkout) {
        tx.setSetting(carryKey(swarmId), checkout.toString());
    }

    /** Has each attempt of the swarm sandboxed, whoever resumes it. */
    public static void sandbox(Transaction tx, String swarmId) {
        tx.setSetting(sandboxKey(swarmId), "1");
    }

    /** Has each attempt of the swarm work on these hosts, whoever resumes it. */
    public static void host(Transaction tx, String swarmId, List<String> hosts) {
        if (!hosts.isEmpty()) {
            tx.setSetting(hostsKey(swarmId), String.join("\n", hosts));
        }
    }

    /** The caller, asking for the hosts on which the swarm goes on. */
    public static Caller onHosts(Repo repo, Caller caller, String swarmId) {
        List<String> recorded = repo.store()
                .read(tx -> tx.setting(hostsKey(swarmId)))
                .orElse("")
                .lines()
                .toList();
        return HostPolicy.askingOnly(caller, HostPolicy.current(caller, recorded));
    }

    /** Refuses a caller who wants a sandbox, if the swarm began without one. */
    public static void requireSandboxIfWanted(Repo repo, Caller caller, Swarm swarm) {
        if (!isSandboxed(repo, swarm.id())) {
            SandboxPolicy.refuseIfWanted(repo, caller, swarm.name() + ", which began without a sandbox,");
        }
    }

    private static boolean isSandboxed(Repo repo, String swarmId) {
        return repo.store().read(tx -> tx.setting(sandboxKey(swarmId))).isPresent();
    }

    private static String sandboxKey(String swarmId) {
        return "swarm-sandboxed:" + swarmId;
    }

    private static String carryKey(String swarmId) {
        return "swarm-carries-from:" + swarmId;
    }

    private static String hostsKey(String swarmId) {
        return "swarm-hosts:" + swarmId;
    }
}
