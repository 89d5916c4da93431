package dev.ait.cli.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.sdk.AitClient;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The tools that {@code ait mcp} offers. Each runs one command in the daemon. */
final class McpTools {
    private static final int MAX_BLAMED_LINES = 200;

    private final AitClient ait;
    private final List<Tool> tools;

    private record Parameter(String name, String type, boolean required, String description) {}

    private record Tool(
            String name,
            String description,
            boolean readOnly,
            List<Parameter> parameters,
            Function<JsonNode, String> action) {}

    McpTools(AitClient ait) {
        this.ait = ait;
        tools = List.of(
                new Tool(
                        "memory_search",
                        "Find what earlier attempts and notes in this repository say about a task, file or identifier.",
                        true,
                        List.of(
                                new Parameter("query", "string", true, "Plain words."),
                                new Parameter("limit", "integer", false, "At most this many results.")),
                        this::search),
                new Tool(
                        "memory_add",
                        "Remember a fact for later work in this repository. Name the files that it is about.",
                        false,
                        List.of(
                                new Parameter("text", "string", true, "The fact, in a sentence or two."),
                                new Parameter("topic", "string", false, "A short label.")),
                        input -> Json.compact(ait.remember(
                                input.path("text").asText(), input.path("topic").textValue(), "agent:mcp"))),
                new Tool(
                        "blame",
                        "Say which attempt, agent and prompt wrote a line.",
                        true,
                        List.of(
                                new Parameter("path", "string", true, "The file."),
                                new Parameter("line", "integer", true, "The line, from 1."),
                                new Parameter(
                                        "end_line",
                                        "integer",
                                        false,
                                        "The last line of a range of at most " + MAX_BLAMED_LINES + ".")),
                        this::blame),
                new Tool(
                        "intent_context",
                        "Read what has been tried for an intent, and how it went.",
                        true,
                        List.of(new Parameter(
                                "intent",
                                "string",
                                false,
                                "An intent's id or an attempt's name. Default: the current one.")),
                        input -> ait.context(input.path("intent").textValue()).text()),
                new Tool(
                        "conflicts",
                        "List the files in which open attempts overlap or conflict.",
                        true,
                        List.of(),
                        input -> Json.compact(ait.conflicts())));
    }

    ObjectNode list() {
        ObjectNode result = Json.object();
        ArrayNode listed = result.putArray("tools");
        for (Tool tool : tools) {
            ObjectNode entry = listed.addObject().put("name", tool.name()).put("description", tool.description());
            entry.putObject("annotations")
                    .put("readOnlyHint", tool.readOnly())
                    .put("destructiveHint", false)
                    .put("openWorldHint", false);
            ObjectNode schema = entry.putObject("inputSchema").put("type", "object");
            ObjectNode properties = schema.putObject("properties");
            ArrayNode required = schema.putArray("required");
            for (Parameter parameter : tool.parameters()) {
                properties
                        .putObject(parameter.name())
                        .put("type", parameter.type())
                        .put("description", parameter.description());
                if (parameter.required()) {
                    required.add(parameter.name());
                }
            }
        }
        return result;
    }

    /**
     * Returns empty if there is no such tool. Errors are returned as results, so that the model can read them and
     * retry.
     */
    Optional<ObjectNode> call(String name, JsonNode input) {
        return tools.stream()
                .filter(tool -> tool.name().equals(name))
                .findFirst()
                .map(tool -> {
                    try {
                        tool.parameters().forEach(parameter -> check(parameter, input));
                        return result(tool.action().apply(input), false);
                    } catch (AitException e) {
                        return result((e.getMessage() + "\n" + String.join("\n", e.hints())).strip(), true);
                    }
                });
    }

    private String search(JsonNode input) {
        String text = ait.recall(
                        input.path("query").asText(),
                        input.hasNonNull("limit")
                                ? Integer.valueOf(input.path("limit").asInt())
                                : null)
                .text();
        return text.isEmpty() ? "Nothing relevant is remembered. Fewer words find more." : text;
    }

    private String blame(JsonNode input) {
        long first = input.path("line").asInt();
        long last = Math.min(input.path("end_line").asLong(first), first + MAX_BLAMED_LINES - 1);
        return Json.compact(ait.blame(input.path("path").asText() + ":" + first + "-" + last));
    }

    private static void check(Parameter parameter, JsonNode input) {
        JsonNode value = input.path(parameter.name());
        boolean fits = input.hasNonNull(parameter.name())
                ? (parameter.type().equals("string") ? value.isTextual() : value.isInt())
                : !parameter.required();
        if (!fits) {
            throw new AitException(
                    ErrorCode.USAGE, "'%s' must be given, as type %s".formatted(parameter.name(), parameter.type()));
        }
    }

    private static ObjectNode result(String text, boolean failed) {
        ObjectNode result = Json.object().put("isError", failed);
        result.putArray("content").addObject().put("type", "text").put("text", text);
        return result;
    }
}
