package dev.ait.daemon.agent.adapter;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A command line to run in an attempt.
 *
 * @param env variables to add to the caller's environment
 * @param prompt null unless ait built the command line
 * @param model null unless ait built the command line
 */
public record AgentCommand(
        List<String> argv,
        Map<String, String> env,
        @Nullable String prompt,
        @Nullable String model,
        @Nullable Resumption resumption) {
    /** The conversation that a command goes on with, and the command line for a host that does not have it. */
    public record Resumption(String sessionId, List<String> argvWithout) {}

    public static AgentCommand typed(List<String> argv) {
        return new AgentCommand(List.copyOf(argv), Map.of(), null, null, null);
    }
}
