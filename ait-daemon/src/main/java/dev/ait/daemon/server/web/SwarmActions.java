package dev.ait.daemon.server.web;

import dev.ait.daemon.Services;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.report.overview.AttemptBoard;
import dev.ait.daemon.swarm.AgentAssignment;
import dev.ait.daemon.swarm.SwarmLimits;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.daemon.swarm.merge.OnConflict;
import dev.ait.daemon.swarm.plan.PlanParser;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.result.SwarmPlan;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The review page's calls that start, stop and merge work. Each calls the same service as the corresponding command. */
final class SwarmActions {
    private final Services services;
    private final SwarmServices swarm;

    /** {@code agents} begins with the default one. {@code checks} are those that apply if the user names none. */
    record Choices(List<String> agents, List<String> checks, boolean autoMerge) {}

    /** {@code operation} is the number of the history entry to undo, if anything has landed. */
    record Merged(SwarmMerge merge, @Nullable Long operation) {}

    SwarmActions(Services services) {
        this.services = services;
        this.swarm = services.swarm;
    }

    Choices choices(PageCall call) {
        Caller caller = call.caller();
        Config config = Config.load(services.repo.layout(), caller);
        List<String> installed = swarm.roster.installed(caller);
        return new Choices(
                installed.isEmpty()
                        ? installed
                        : Stream.concat(
                                        Stream.of(swarm.roster.forRole(caller, PlanParser.DEFAULT_ROLE)),
                                        installed.stream())
                                .distinct()
                                .toList(),
                config.get(ConfigKeys.SWARM_CHECK).value(),
                config.value(ConfigKeys.SWARM_AUTO_MERGE));
    }

    Attempt startTask(PageCall call) {
        Caller caller = call.caller();
        Adapter adapter = services.adapters
                .with(Config.load(services.repo.layout(), caller))
                .get(call.text("agent"));
        AgentCommand command =
                services.agentCommands.compose(caller, adapter, PlanParser.requireTask(call.text("task")), null, false);
        RunStarter.Started started = services.runStarter.start(caller, RunSpec.of(adapter, command));
        swarm.detached.detach(caller, started);
        return started.attempt();
    }

    Attempt kill(PageCall call) {
        Attempt attempt = services.finder.find(call.caller(), call.text("attempt"));
        services.killer.kill(call.caller(), attempt);
        return services.repo.attempt(attempt.id());
    }

    /** The page shows the plan, and sends it back to {@link #start} once the user accepts it. */
    SwarmPlan plan(PageCall call) {
        swarm.starter.validate(call.caller(), assignment(call), limits(call));
        return swarm.planner.plan(call.caller(), call.text("task"), null, call.text("agent"));
    }

    Swarm start(PageCall call) {
        Caller caller = call.caller();
        String task = call.text("task");
        swarm.starter.validate(caller, assignment(call), limits(call));
        return call.optional("plan")
                .map(plan ->
                        swarm.starter.split(caller, PlanParser.fromAnswer(task, plan), assignment(call), limits(call)))
                .orElseGet(() ->
                        swarm.starter.bestOf(caller, task, call.number("best_of", 0), assignment(call), limits(call)));
    }

    Swarm stop(PageCall call) {
        return swarm.control.stop(call.caller(), find(call).id());
    }

    Swarm resume(PageCall call) {
        return swarm.control.resume(call.caller(), find(call));
    }

    SwarmMerge predictMerge(PageCall call) {
        return swarm.queue.merge(
                call.caller(), find(call).id(), new MergeQueue.Options(true, List.of(), OnConflict.SKIP));
    }

    Merged merge(PageCall call) {
        Optional<Long> before = latestPromotion();
        OnConflict policy = call.flag("repair") ? OnConflict.AGENT : OnConflict.SKIP;
        SwarmMerge merge =
                swarm.queue.merge(call.caller(), find(call).id(), new MergeQueue.Options(false, List.of(), policy));
        List<String> attempts =
                merge.entries().stream().map(SwarmMerge.Entry::attemptId).toList();
        return new Merged(
                merge,
                history()
                        .filter(entry -> entry.number() > before.orElse(0L)
                                && !Collections.disjoint(attempts, entry.attemptIds()))
                        .map(HistoryEntry::number)
                        .findFirst()
                        .orElse(null));
    }

    private Optional<Long> latestPromotion() {
        return history().map(HistoryEntry::number).findFirst();
    }

    private Stream<HistoryEntry> history() {
        return services.undoer.history(new PageRequest(AttemptBoard.PAGE_SIZE, 0)).stream()
                .filter(entry -> entry.kind().equals("promote"));
    }

    private Swarm find(PageCall call) {
        return services.swarms.find(call.text("swarm"));
    }

    private static AgentAssignment assignment(PageCall call) {
        return new AgentAssignment(
                Stream.concat(Stream.of(call.text("agent")), call.optional("rival").stream())
                        .toList(),
                Map.of());
    }

    private static SwarmLimits limits(PageCall call) {
        return new SwarmLimits(
                null,
                call.optional("check").filter(line -> !line.isBlank()).stream().toList(),
                call.optional("checker").orElse(null),
                null,
                null,
                null,
                call.flag("auto_merge"),
                false);
    }
}
