package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads Codex's transcripts. */
final class CodexRollout {
    private static final int TAIL_BYTES = 256 * 1024;

    private final Map<String, ReplyUsage> replies = new LinkedHashMap<>();
    private JsonNode turn = Json.object();

    private CodexRollout() {}

    static List<ReplyUsage> readUsage(Path transcript) throws IOException {
        CodexRollout read = new CodexRollout();
        AgentPayloads.scan(transcript, Set.of("\"turn_context\"", "\"token_count\""), read::add);
        return List.copyOf(read.replies.values());
    }

    static List<ReplyUsage> readUsageIfAny(@Nullable String transcript) {
        try {
            return transcript == null ? List.of() : readUsage(Path.of(transcript));
        } catch (IOException | InvalidPathException notKept) {
            return List.of();
        }
    }

    /** The result of a tool call that has just ended, or an empty object if the transcript does not have it. */
    static JsonNode outcome(@Nullable String transcript, @Nullable String callId) {
        if (transcript == null || callId == null) {
            return Json.object();
        }
        try {
            return AgentPayloads.tail(Path.of(transcript), TAIL_BYTES)
                    .lines()
                    .filter(line -> line.contains(callId) && line.contains("\"item_completed\""))
                    .map(line -> AgentPayloads.parse(line).path("payload"))
                    .findFirst()
                    .orElseGet(Json::object);
        } catch (IOException | InvalidPathException notKept) {
            return Json.object();
        }
    }

    /** A reply's id is its turn and the running total, because counts can repeat and a fork copies earlier ones. */
    private void add(JsonNode line) {
        JsonNode last = line.at("/payload/info/last_token_usage");
        if (line.path("type").asText().equals("turn_context")) {
            turn = line.path("payload");
        } else if (last.isObject()) {
            String id = turn.path("turn_id").asText() + ":"
                    + line.at("/payload/info/total_token_usage/total_tokens").asLong();
            TokenUsage usage = TokenUsage.ofPrompt(
                    last.path("input_tokens").asLong(),
                    last.path("cached_input_tokens").asLong(),
                    last.path("output_tokens").asLong());
            replies.putIfAbsent(
                    id, new ReplyUsage(id, AgentPayloads.time(line), AgentPayloads.text(turn, "model"), usage));
        }
    }
}
