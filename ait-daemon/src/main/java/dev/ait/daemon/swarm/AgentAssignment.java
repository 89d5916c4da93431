package dev.ait.daemon.swarm;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.schema.result.SwarmPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Who does a swarm's work: {@code roles} for theirs, and {@code agents} in turn for the rest. */
public record AgentAssignment(List<String> agents, Map<String, String> roles) {
    /** Leaves every choice to the configuration. */
    public static final AgentAssignment DEFAULT = new AgentAssignment(List.of(), Map.of());

    /** Refuses an agent that cannot be run. */
    void require(Caller caller, AgentRoster roster) {
        Stream.concat(agents.stream(), roles.values().stream()).forEach(agent -> roster.require(caller, agent));
    }

    /** The steps, each with an agent that can be run. */
    List<SwarmPlan.Step> staff(Caller caller, AgentRoster roster, List<SwarmPlan.Step> steps) {
        List<SwarmPlan.Step> staffed = new ArrayList<>();
        Map<String, String> checked = new HashMap<>();
        int turn = 0;
        for (SwarmPlan.Step step : steps) {
            String agent = step.agent() != null ? step.agent() : roles.get(step.role());
            if (agent == null) {
                agent = agents.isEmpty() ? roster.forRole(caller, step.role()) : agents.get(turn++ % agents.size());
            }
            staffed.add(new SwarmPlan.Step(
                    step.id(),
                    step.role(),
                    step.task(),
                    step.files(),
                    step.dependsOn(),
                    checked.computeIfAbsent(agent, name -> roster.require(caller, name))));
        }
        return staffed;
    }
}
