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
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The MCP server that {@code ait mcp} runs. It uses the stdio transport and offers only tools. It holds no state, so it
 * survives daemon restarts. It answers requests in order, and answers all that it has received before it exits.
 */
public final class McpServer {
    /** The revisions that a client agrees on with {@code initialize}. */
    private static final List<String> VERSIONS = List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");

    /** The revisions that have no handshake, and are named in each request instead. */
    private static final List<String> STATELESS_VERSIONS = List.of("2026-07-28");

    private static final String META_PREFIX = "io.modelcontextprotocol/";

    /** The tools change only with ait's version, and so with a new process. */
    private static final Duration CACHE_TIME = Duration.ofHours(1);

    private static final int UNSUPPORTED_VERSION = -32022;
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
        String version = versionOf(request);
        if (version != null && !STATELESS_VERSIONS.contains(version) && !VERSIONS.contains(version)) {
            ObjectNode refusal =
                    failure(request, UNSUPPORTED_VERSION, "ait does not speak revision '%s' of MCP".formatted(version));
            refusal.withObjectProperty("error")
                    .putObject("data")
                    .put("requested", version)
                    .set("supported", supportedVersions());
            return Optional.of(refusal);
        }
        return Optional.of(perform(request));
    }

    private JsonNode perform(JsonNode request) {
        JsonNode params = request.path("params");
        String method = request.path("method").asText();
        String tool = params.path("name").asText();
        return switch (method) {
            case "initialize" ->
                success(request, greeting(params.path("protocolVersion").asText()));
            case "server/discover" ->
                success(request, cacheable(capabilities().set("supportedVersions", supportedVersions())));
            case "ping" -> success(request, Json.object());
            case "tools/list" -> success(request, isStateless(request) ? cacheable(tools.list()) : tools.list());
            case "tools/call" ->
                tools.call(tool, params.path("arguments"))
                        .map(result -> success(request, result))
                        .orElseGet(() -> failure(request, INVALID_PARAMS, "there is no tool '%s'".formatted(tool)));
            default -> failure(request, NO_SUCH_METHOD, "there is no method '%s'".formatted(method));
        };
    }

    private static @Nullable String versionOf(JsonNode request) {
        return request.path("params")
                .path("_meta")
                .path(META_PREFIX + "protocolVersion")
                .textValue();
    }

    private static boolean isStateless(JsonNode request) {
        String version = versionOf(request);
        return request.path("method").asText().equals("server/discover")
                || (version != null && STATELESS_VERSIONS.contains(version));
    }

    private static ArrayNode supportedVersions() {
        ArrayNode versions = Json.mapper().createArrayNode();
        Stream.concat(STATELESS_VERSIONS.stream(), VERSIONS.stream()).forEach(versions::add);
        return versions;
    }

    private static ObjectNode greeting(String asked) {
        return capabilities()
                .put("protocolVersion", VERSIONS.contains(asked) ? asked : VERSIONS.get(0))
                .set("serverInfo", serverInfo());
    }

    private static ObjectNode capabilities() {
        ObjectNode result = Json.object();
        result.putObject("capabilities").putObject("tools");
        return result;
    }

    private static ObjectNode serverInfo() {
        return Json.object().put("name", "ait").put("version", Build.current().version());
    }

    private static ObjectNode cacheable(ObjectNode result) {
        return result.put("ttlMs", CACHE_TIME.toMillis()).put("cacheScope", "private");
    }

    private static ObjectNode success(JsonNode request, ObjectNode result) {
        if (isStateless(request)) {
            result.put("resultType", "complete").putObject("_meta").set(META_PREFIX + "serverInfo", serverInfo());
        }
        return reply(request).set("result", result);
    }

    private static ObjectNode failure(JsonNode request, int code, String message) {
        return reply(request).set("error", Json.object().put("code", code).put("message", message));
    }

    private static ObjectNode reply(JsonNode request) {
        return Json.object().put("jsonrpc", "2.0").set("id", request.get("id"));
    }
}
