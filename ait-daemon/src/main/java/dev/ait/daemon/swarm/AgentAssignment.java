package dev.ait.daemon.swarm;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.schema.result.SwarmPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Assigns agents to subtasks. {@code roles} maps a role to its agent, and the remaining subtasks get {@code agents} in
 * rotation.
 */
public record AgentAssignment(List<String> agents, Map<String, String> roles) {
    /** Leaves every choice to the configuration. */
    public static final AgentAssignment DEFAULT = new AgentAssignment(List.of(), Map.of());

    /** Throws if any of the agents cannot be run. */
    void require(Caller caller, AgentRoster roster) {
        Stream.concat(agents.stream(), roles.values().stream()).forEach(agent -> roster.require(caller, agent));
    }

    /** Returns the steps with a runnable agent assigned to each. */
    List<SwarmPlan.Step> assign(Caller caller, AgentRoster roster, List<SwarmPlan.Step> steps) {
        List<SwarmPlan.Step> assigned = new ArrayList<>();
        Map<String, String> checked = new HashMap<>();
        int next = 0;
        for (SwarmPlan.Step step : steps) {
            String agent = step.agent() != null ? step.agent() : roles.get(step.role());
            if (agent == null) {
                agent = agents.isEmpty() ? roster.forRole(caller, step.role()) : agents.get(next++ % agents.size());
            }
            assigned.add(new SwarmPlan.Step(
                    step.id(),
                    step.role(),
                    step.task(),
                    step.files(),
                    step.dependsOn(),
                    checked.computeIfAbsent(agent, name -> roster.require(caller, name))));
        }
        return assigned;
    }
}
