package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads token usage and cost from Claude Code's transcripts. */
final class ClaudeCodeTranscript {
    /** By id, because the transcript repeats a reply for each of its content blocks. */
    private final Map<String, ReplyUsage> replies = new LinkedHashMap<>();

    private final Map<String, Double> costs = new HashMap<>();
    private List<ReplyUsage> lastCosted = List.of();
    private double total;

    private ClaudeCodeTranscript() {}

    static List<ReplyUsage> readUsage(Path transcript) throws IOException {
        ClaudeCodeTranscript read = new ClaudeCodeTranscript();
        AgentPayloads.scan(transcript, Set.of("\"usage\"", "totalCostUSD"), line -> {
            read.addReply(line);
            read.addCost(line);
        });
        Path subagents = Path.of(transcript.toString().replaceFirst("\\.jsonl$", ""), "subagents");
        for (Path file : AgentPayloads.jsonLinesIn(subagents)) {
            AgentPayloads.scan(file, Set.of("\"usage\""), read::addReply);
        }
        return read.replies.values().stream()
                .map(reply -> read.costs.isEmpty() ? reply : reply.costing(read.costs.getOrDefault(reply.id(), 0.0)))
                .toList();
    }

    private void addReply(JsonNode line) {
        JsonNode message = line.path("message");
        JsonNode usage = message.path("usage");
        TokenUsage used = new TokenUsage(
                usage.path("input_tokens").asLong()
                        + usage.path("cache_creation_input_tokens").asLong(),
                usage.path("cache_read_input_tokens").asLong(),
                usage.path("output_tokens").asLong(),
                null);
        if (weight(used) > 0) {
            String id = message.path("id").asText();
            replies.put(id, new ReplyUsage(id, AgentPayloads.time(line), AgentPayloads.text(message, "model"), used));
        }
    }

    /**
     * The transcript gives cost as a running total that includes subagents. Each increase is divided among the replies
     * since the last total, because a fork's first total includes the replies that it copied.
     */
    private void addCost(JsonNode line) {
        JsonNode cost = line.findPath("totalCostUSD");
        if (!line.path("type").asText().equals("cost-state") || !cost.isNumber()) {
            return;
        }
        double growth = cost.asDouble() < total ? cost.asDouble() : cost.asDouble() - total;
        total = cost.asDouble();
        List<ReplyUsage> since = replies.values().stream()
                .filter(reply -> !costs.containsKey(reply.id()))
                .toList();
        lastCosted = since.isEmpty() ? lastCosted : since;
        double weights =
                lastCosted.stream().mapToDouble(reply -> weight(reply.usage())).sum();
        lastCosted.forEach(reply -> costs.merge(reply.id(), growth * weight(reply.usage()) / weights, Double::sum));
    }

    /** Weights the three kinds of token roughly by Claude's prices. This divides a total and never changes it. */
    private static double weight(TokenUsage usage) {
        return usage.inputTokens() + 0.1 * usage.cachedTokens() + 5.0 * usage.outputTokens();
    }
}
