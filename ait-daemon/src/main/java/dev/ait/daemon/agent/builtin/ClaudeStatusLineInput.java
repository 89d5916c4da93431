package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.Json;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What Claude Code writes to the stdin of its status line command. Any part may be missing. */
public record ClaudeStatusLineInput(
        @Nullable String directory,
        @Nullable String model,
        @Nullable Long contextPercent) {
    /** Returns empty unless the text is a complete JSON object. */
    public static Optional<ClaudeStatusLineInput> parse(String text) {
        try {
            JsonNode input = Json.mapper().readTree(text);
            JsonNode used = input.at("/context_window/used_percentage");
            String directory = input.at("/workspace/current_dir").textValue();
            return input.isObject()
                    ? Optional.of(new ClaudeStatusLineInput(
                            directory != null ? directory : input.path("cwd").textValue(),
                            input.at("/model/display_name").textValue(),
                            used.isNumber() ? Long.valueOf(Math.round(used.asDouble())) : null))
                    : Optional.empty();
        } catch (JsonProcessingException incomplete) {
            return Optional.empty();
        }
    }
}
