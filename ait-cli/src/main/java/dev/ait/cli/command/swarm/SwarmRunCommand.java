package dev.ait.cli.command.swarm;

import static java.util.Objects.requireNonNull;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.swarm.AgentAssignment;
import dev.ait.daemon.swarm.SwarmLimits;
import dev.ait.daemon.swarm.SwarmStarter;
import dev.ait.daemon.swarm.plan.PlanParser;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Set several agents to work on a task.",
            "The task is split by a planner or by --tasks, or given whole to each of --best-of N. Every agent has an attempt of its own. Status 1 unless all that was asked for succeeded."
        })
public final class SwarmRunCommand extends AitCommand {
    @Parameters(arity = "0..1", paramLabel = "TASK", description = "What is to be done. Optional with --tasks.")
    private @Nullable String task;

    @Option(names = "--tasks", paramLabel = "FILE", order = 1, description = "A saved plan, or one subtask a line.")
    private @Nullable String tasks;

    @Option(
            names = "--best-of",
            paramLabel = "N",
            order = 2,
            description = "Give the whole task to N attempts, and rank them.")
    private @Nullable Integer bestOf;

    @Option(
            names = "--agent",
            paramLabel = "AGENT",
            order = 3,
            description = "An adapter, or an entry of [agents.NAME]. Several are taken in turn.")
    private List<String> agents = new ArrayList<>();

    @Option(
            names = "--coder",
            paramLabel = "AGENT",
            order = 4,
            description = "The agent for subtasks with the role coder.")
    private @Nullable String coder;

    @Option(
            names = "--tester",
            paramLabel = "AGENT",
            order = 5,
            description = "The agent for those with the role tester.")
    private @Nullable String tester;

    @Option(
            names = "--planner",
            paramLabel = "AGENT",
            order = 6,
            description = "The agent that plans. Default: planner.provider, or the first --agent.")
    private @Nullable String planner;

    @Option(
            names = {"--max-agents", "--agents"},
            paramLabel = "N",
            order = 7,
            description = "How many subtasks run at once. Default: the hosts' slots, or swarm.max_agents.")
    private @Nullable Integer maxAgents;

    @Mixin
    private LimitOptions limitOptions = new LimitOptions();

    @Override
    protected void run(Invocation call) {
        if (tasks != null ? bestOf != null : task == null) {
            throw new AitException(
                            ErrorCode.USAGE,
                            tasks != null ? "--tasks and --best-of exclude each other" : "there is no TASK")
                    .hint("see 'ait swarm run --help'");
        }
        call.requireLauncher();
        Caller caller = limitOptions.caller(call);
        SwarmStarter starter = call.services().swarm.starter;
        Map<String, String> roles = new HashMap<>();
        Optional.ofNullable(coder).ifPresent(agent -> roles.put("coder", agent));
        Optional.ofNullable(tester).ifPresent(agent -> roles.put("tester", agent));
        AgentAssignment assignment = new AgentAssignment(List.copyOf(agents), roles);
        SwarmLimits limits = limitOptions.toLimits(maxAgents);
        starter.validate(caller, assignment, limits);
        Swarm swarm = bestOf != null
                ? starter.bestOf(caller, requireNonNull(task), bestOf, assignment, limits)
                : starter.split(
                        caller,
                        tasks != null
                                ? PlanParser.read(caller.cwd().resolve(tasks), task)
                                : plan(call, requireNonNull(task)),
                        assignment,
                        limits);
        SwarmWatch.follow(call, swarm, limitOptions.detach);
    }

    private SwarmPlan plan(Invocation call, String text) {
        boolean asks = !call.console().assumesYes();
        if (asks && !PlanDialog.isPossible(call)) {
            throw new AitException(ErrorCode.NOT_APPROVED, "there is no terminal on which to accept a plan")
                    .hint("pass --yes, or save one with 'ait swarm plan --output FILE' and pass --tasks FILE");
        }
        SwarmPlan plan = call.services()
                .swarm
                .planner
                .plan(
                        HostPolicy.askingOnly(limitOptions.caller(call), List.of()),
                        text,
                        planner,
                        agents.isEmpty() ? coder : agents.get(0));
        return asks
                ? PlanDialog.review(call, plan)
                        .orElseThrow(() -> new AitException(
                                ErrorCode.NOT_APPROVED, "the plan was not accepted, so nothing has run"))
                : plan;
    }
}
