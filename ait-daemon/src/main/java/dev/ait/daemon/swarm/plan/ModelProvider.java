package dev.ait.daemon.swarm.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The model APIs that the planner supports, with their request and response formats. */
enum ModelProvider implements Named {
    ANTHROPIC("https://api.anthropic.com", "ANTHROPIC_BASE_URL", "/v1/messages", "ANTHROPIC_API_KEY"),
    OPENAI("https://api.openai.com/v1", "OPENAI_BASE_URL", "/chat/completions", "OPENAI_API_KEY"),
    OLLAMA("http://localhost:11434", "OLLAMA_HOST", "/api/chat", "OLLAMA_API_KEY");

    private static final int MAX_TOKENS = 8192;
    private static final int MIN_BYTES_PER_TOKEN = 2;

    final String defaultUrl;
    final String urlVariable;
    final String path;
    final String keyVariable;

    ModelProvider(String defaultUrl, String urlVariable, String path, String keyVariable) {
        this.defaultUrl = defaultUrl;
        this.urlVariable = urlVariable;
        this.path = path;
        this.keyVariable = keyVariable;
    }

    Map<String, String> headers(Optional<String> key) {
        Map<String, String> headers = new HashMap<>(Map.of("content-type", "application/json"));
        if (this == ANTHROPIC) {
            headers.put("anthropic-version", "2023-06-01");
            key.ifPresent(value -> headers.put("x-api-key", value));
        } else {
            key.ifPresent(value -> headers.put("authorization", "Bearer " + value));
        }
        return headers;
    }

    JsonNode request(String model, String prompt) {
        ObjectNode body = Json.object().put("model", model);
        body.putArray("messages").addObject().put("role", "user").put("content", prompt);
        return switch (this) {
            case ANTHROPIC -> body.put("max_tokens", MAX_TOKENS);
            case OPENAI -> body;
            case OLLAMA ->
                body.put("stream", false)
                        .put("format", "json")
                        .set("options", Json.object().put("num_ctx", contextFor(prompt)));
        };
    }

    /**
     * The tokens that a prompt and its answer need, as Ollama silently cuts a prompt to its small default. The size is
     * rounded up, because each new one makes Ollama load the model again.
     */
    private static int contextFor(String prompt) {
        int needed = prompt.getBytes(UTF_8).length / MIN_BYTES_PER_TOKEN + MAX_TOKENS;
        return Integer.highestOneBit(needed - 1) * 2;
    }

    String answer(JsonNode reply) {
        return switch (this) {
            case ANTHROPIC -> {
                StringBuilder text = new StringBuilder();
                reply.path("content")
                        .forEach(block -> text.append(block.path("text").asText("")));
                yield text.toString();
            }
            case OPENAI -> reply.at("/choices/0/message/content").asText("");
            case OLLAMA -> reply.at("/message/content").asText("");
        };
    }

    /** Why the answer is incomplete, if the reply gives a reason. */
    Optional<String> incompleteReason(JsonNode reply) {
        String reason = reply.at(
                        switch (this) {
                            case ANTHROPIC -> "/stop_reason";
                            case OPENAI -> "/choices/0/finish_reason";
                            case OLLAMA -> "/done_reason";
                        })
                .asText("");
        return reply.at("/choices/0/message/refusal").isTextual()
                ? Optional.of("refusal")
                : Optional.of(reason).filter(Set.of("max_tokens", "length", "refusal", "content_filter")::contains);
    }
}
