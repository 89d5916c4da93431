package dev.ait.cli.command.swarm;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.SwarmView;
import dev.ait.daemon.swarm.AgentAssignment;
import dev.ait.daemon.swarm.SwarmLimits;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.schema.result.SwarmPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Have a task split into subtasks.",
            "Shows each with its role, likely files and dependencies. On a terminal you can then run, edit or save the plan."
        })
public final class SwarmPlanCommand extends AitCommand {
    @Parameters(paramLabel = "TASK", description = "What is to be done.")
    private String task = "";

    @Option(
            names = "--planner",
            paramLabel = "AGENT",
            order = 1,
            description = "The agent that plans. Default: planner.provider, or an installed agent.")
    private @Nullable String planner;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            order = 2,
            description = "Save the plan, for 'ait swarm run --tasks FILE'.")
    private @Nullable String output;

    @Override
    protected void run(Invocation call) {
        SwarmServices swarm = call.services().swarm;
        SwarmPlan plan = swarm.planner.plan(call.caller(), task, planner, null);
        if (output == null && PlanDialog.isPossible(call) && !call.console().assumesYes()) {
            PlanDialog.review(call, plan)
                    .ifPresent(accepted -> SwarmWatch.follow(
                            call,
                            swarm.starter.split(call.caller(), accepted, AgentAssignment.DEFAULT, SwarmLimits.DEFAULT),
                            false));
            return;
        }
        call.print(plan, () -> SwarmView.plan(call.console(), plan));
        if (output != null) {
            PlanDialog.save(call, plan, output);
        }
    }
}
