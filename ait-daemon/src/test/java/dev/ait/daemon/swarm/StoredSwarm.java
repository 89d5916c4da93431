package dev.ait.daemon.swarm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.daemon.swarm.merge.OnConflict;
import dev.ait.daemon.swarm.plan.PlanParser;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.result.SwarmPlan;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Duration;
import java.util.List;

/** A swarm whose subtasks and finished turns the test stores itself, so that no launcher is needed. */
public final class StoredSwarm {
    public final String id = Ids.next();
    private final TestRepo repo;
    private final Store store;

    public StoredSwarm(TestRepo repo, Swarm.Kind kind, Swarm.Options options) {
        this.repo = repo;
        Repo services = repo.services().repo;
        store = services.store();
        Intent intent = IntentService.compose(
                services, repo.caller(), new IntentService.Draft("Whole task", null, null, List.of()));
        SwarmTable.Row row = new SwarmTable.Row(
                id,
                "whole-task",
                intent.id(),
                kind,
                intent.title(),
                "main",
                repo.checkout.head(),
                options,
                Swarm.State.RUNNING,
                services.timestamp(),
                null,
                repo.clock.millis(),
                null,
                List.of(),
                List.of());
        store.update(tx -> {
            tx.intents().insert(intent);
            tx.swarms().insert(row);
        });
    }

    /** A split swarm with these checks and no checker. */
    public static StoredSwarm split(TestRepo repo, String... checks) {
        return new StoredSwarm(
                repo, Swarm.Kind.SPLIT, new Swarm.Options(4, List.of(checks), null, 1, null, null, false));
    }

    /** Adds a subtask that is done, with the script's changes as its result. */
    public Attempt done(String name, String script, String... prerequisites) {
        Attempt attempt = repo.attempt(name, script);
        store.update(tx -> {
            tx.subtasks().insert(id, step(name, prerequisites), "maker", attempt.id());
            tx.subtasks().setState(tx.subtasks().ofAttempt(attempt.id()).orElseThrow(), Subtask.State.DONE, null);
        });
        return attempt;
    }

    /** Adds a subtask whose agent has run the script, as a new daemon would find it after a crash. */
    public Attempt worked(String name, String script) {
        Attempt attempt = repo.attempt(name, script);
        store.update(tx -> tx.subtasks().insert(id, step(name), "maker", attempt.id()));
        storeTurn(
                name + "/work/1",
                attempt,
                "maker",
                repo.services().reader.logs(attempt.id()).output());
        return attempt;
    }

    /** Adds a subtask whose agent the test plays, and which is still running. */
    public TestRun working(String name) {
        TestRun run =
                TestRun.ofAgent(repo, repo.caller(repo.checkout.with(AgentCommands.UNATTENDED_VARIABLE, "1")), name);
        String turn = id + "/" + name + "/work/1";
        String attemptId = run.attempt().id();
        store.update(tx -> {
            tx.subtasks().insert(id, step(name), "maker", attemptId);
            tx.turns().insert(turn, attemptId, "maker", "A prompt");
            tx.turns().begin(turn, tx.runs().latest(attemptId).orElseThrow().id());
        });
        return run;
    }

    /** Adds a subtask that has not started. */
    public void waiting(String name, String... prerequisites) {
        store.update(tx -> tx.subtasks().insert(id, step(name, prerequisites), "maker", null));
    }

    /** Stores the checker's answer in the subtask's first round. */
    public void reviewed(String name, String answer) {
        storeTurn(name + "/review/1", repo.attempt("review-" + name, "touch litter"), "checker", answer);
    }

    /** Runs the scheduler until the swarm has ended. */
    public Swarm finish() {
        TimeLimit limit = TimeLimit.of(Duration.ofMinutes(2));
        while (!repo.services().swarm.scheduler.schedule(repo.caller(), id)) {
            assertThat(limit.hasPassed()).as("the swarm never ends").isFalse();
        }
        return status();
    }

    public Swarm status() {
        return repo.services().swarms.get(id);
    }

    /** Merges the named subtasks, or all if none are named. */
    public SwarmMerge merge(String... only) {
        return repo.services()
                .swarm
                .queue
                .merge(repo.caller(), id, new MergeQueue.Options(false, List.of(only), OnConflict.SKIP));
    }

    private void storeTurn(String suffix, Attempt attempt, String agent, String answer) {
        String turn = id + "/" + suffix;
        store.update(tx -> {
            tx.turns().insert(turn, attempt.id(), agent, "A prompt");
            tx.turns().begin(turn, tx.runs().latest(attempt.id()).orElseThrow().id());
            tx.turns().end(turn, attempt.verifiedStatus() == VerifiedStatus.FAILED ? 1 : 0, answer);
        });
    }

    private static SwarmPlan.Step step(String name, String... prerequisites) {
        return PlanParser.step(name, "Do " + name, List.of(prerequisites));
    }
}
