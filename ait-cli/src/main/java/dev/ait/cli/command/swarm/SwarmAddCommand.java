package dev.ait.cli.command.swarm;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.daemon.swarm.plan.PlanParser;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmPlan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Give a swarm one more subtask, also after it has ended. Returns at once.")
public final class SwarmAddCommand extends AitCommand {
    @Parameters(paramLabel = "TASK", description = "The subtask.")
    private String task = "";

    @Option(names = "--swarm", paramLabel = "SWARM", order = 1, description = "Default: the newest.")
    private @Nullable String selector;

    @Option(
            names = "--agent",
            paramLabel = "AGENT",
            order = 2,
            description = "Default: that of a subtask with the same role, else the role's.")
    private @Nullable String agent;

    @Option(names = "--role", paramLabel = "ROLE", order = 3, description = "Default: coder.")
    private String role = PlanParser.DEFAULT_ROLE;

    @Option(
            names = "--after",
            paramLabel = "SUBTASK",
            order = 4,
            description = "Start from this subtask's result. Repeatable.")
    private List<String> after = new ArrayList<>();

    @Option(names = "--id", paramLabel = "ID", order = 5, description = "Default: the next number.")
    private String id = "";

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        Services services = call.services();
        Swarm swarm = services.swarms.find(selector);
        String chosen = agent != null
                ? agent
                : swarm.subtasks().stream()
                        .filter(other -> other.role().equals(role))
                        .map(Subtask::agent)
                        .findFirst()
                        .orElse(null);
        SwarmWatch.show(
                call,
                services.swarm.starter.add(
                        call.caller(),
                        swarm,
                        new SwarmPlan.Step(id, role, task, List.of(), List.copyOf(after), chosen)));
    }
}
