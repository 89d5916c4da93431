package dev.ait.daemon.agent.adapter;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.Json;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The shell lines that an unattended agent may run unasked. They travel in its environment, which its hooks inherit. */
public record AllowedCommands(List<String> lines) {
    public static final String VARIABLE = "AIT_ALLOWED_COMMANDS";

    /** Any other parameter may ask for more than the command, such as leave to run outside the agent's sandbox. */
    private static final Set<String> PLAIN_PARAMETERS =
            Set.of("command", "description", "timeout", "initial_wait", "mode", "run_in_background", "shellId");

    /** Reads the value of {@link #VARIABLE}. */
    public static AllowedCommands parse(@Nullable String value) {
        try {
            return new AllowedCommands(Json.mapper()
                    .readTree(requireNonNullElse(value, "[]"))
                    .valueStream()
                    .map(line -> line.asText().strip())
                    .toList());
        } catch (JsonProcessingException invalid) {
            return new AllowedCommands(List.of());
        }
    }

    public static AllowedCommands of(AgentLaunch launch) {
        return parse(launch.variable(VARIABLE).orElse(null));
    }

    /** Whether a hook's payload, in Claude Code's format, is a call of the shell with exactly one of the lines. */
    public boolean cover(JsonNode payload) {
        JsonNode input = payload.path("tool_input");
        return payload.path("tool_name").asText().equals("Bash")
                && lines.contains(input.path("command").asText().strip())
                && input.propertyStream().allMatch(parameter -> PLAIN_PARAMETERS.contains(parameter.getKey()));
    }
}
