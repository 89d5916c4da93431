package dev.ait.cli.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.schema.Build;
import dev.ait.schema.Json;
import dev.ait.sdk.AitClient;
import dev.ait.sdk.AitOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The MCP server that {@code ait mcp} runs. It uses the stdio transport and offers only tools. It holds no state, so it
 * survives daemon restarts. It answers requests in order, and answers all that it has received before it exits.
 */
public final class McpServer {
    private static final List<String> VERSIONS = List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");
    private static final int PARSE_ERROR = -32700;
    private static final int INVALID_REQUEST = -32600;
    private static final int NO_SUCH_METHOD = -32601;
    private static final int INVALID_PARAMS = -32602;

    private final McpTools tools;

    private McpServer(McpTools tools) {
        this.tools = tools;
    }

    /** The arguments are the command line that starts the launcher. */
    public static void main(String[] args) throws IOException {
        AitOptions usual = AitOptions.defaults();
        AitOptions options =
                new AitOptions(List.of(args), usual.environment(), usual.heartbeatInterval(), usual.patience());
        McpServer server = new McpServer(new McpTools(AitClient.open(Path.of("").toAbsolutePath(), options)));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (!line.isBlank()) {
                server.answer(line).ifPresent(reply -> System.out.writeBytes(Json.line(reply)));
                System.out.flush();
            }
        }
    }

    private Optional<JsonNode> answer(String line) {
        try {
            JsonNode message = Json.mapper().readTree(line);
            if (!message.isArray() || message.isEmpty()) {
                return answer(message);
            }
            ArrayNode replies = Json.mapper().createArrayNode();
            message.forEach(part -> answer(part).ifPresent(replies::add));
            return replies.isEmpty() ? Optional.empty() : Optional.of(replies);
        } catch (JsonProcessingException e) {
            return Optional.of(failure(Json.object(), PARSE_ERROR, "this is not JSON"));
        }
    }

    private Optional<JsonNode> answer(JsonNode request) {
        if (!request.path("method").isTextual()) {
            return request.has("result") || request.has("error")
                    ? Optional.empty()
                    : Optional.of(failure(request, INVALID_REQUEST, "a request needs a method"));
        }
        if (!request.has("id")) {
            return Optional.empty();
        }
        JsonNode params = request.path("params");
        String method = request.path("method").asText();
        return Optional.of(
                switch (method) {
                    case "initialize" ->
                        success(request, greeting(params.path("protocolVersion").asText()));
                    case "ping" -> success(request, Json.object());
                    case "tools/list" -> success(request, tools.list());
                    case "tools/call" ->
                        tools.call(params.path("name").asText(), params.path("arguments"))
                                .map(result -> success(request, result))
                                .orElseGet(() -> failure(
                                        request,
                                        INVALID_PARAMS,
                                        "there is no tool '%s'"
                                                .formatted(params.path("name").asText())));
                    default -> failure(request, NO_SUCH_METHOD, "there is no method '%s'".formatted(method));
                });
    }

    private static ObjectNode greeting(String asked) {
        ObjectNode result = Json.object().put("protocolVersion", VERSIONS.contains(asked) ? asked : VERSIONS.get(0));
        result.putObject("capabilities").putObject("tools");
        result.putObject("serverInfo")
                .put("name", "ait")
                .put("version", Build.current().version());
        return result;
    }

    private static ObjectNode success(JsonNode request, ObjectNode result) {
        return reply(request).set("result", result);
    }

    private static ObjectNode failure(JsonNode request, int code, String message) {
        return reply(request).set("error", Json.object().put("code", code).put("message", message));
    }

    private static ObjectNode reply(JsonNode request) {
        return Json.object().put("jsonrpc", "2.0").set("id", request.get("id"));
    }
}
