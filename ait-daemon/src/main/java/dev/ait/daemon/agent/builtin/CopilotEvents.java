package dev.ait.daemon.agent.builtin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the transcripts of GitHub Copilot CLI. */
final class CopilotEvents {
    private static final int TAIL_BYTES = 256 * 1024;

    /** Copilot writes its events in batches, about 150 ms late. The start of the hook is the last event of a turn. */
    private static final Duration WRITE_DELAY = Duration.ofSeconds(1);

    private CopilotEvents() {}

    /** The cost that Copilot records is in premium requests and not in dollars, so it is left out. */
    static List<ReplyUsage> readUsage(Path transcript) throws IOException {
        List<ReplyUsage> replies = new ArrayList<>();
        AgentPayloads.scan(transcript, Set.of("\"session.usage_record\""), line -> {
            JsonNode usage = line.at("/data/usage");
            if (line.path("type").asText().equals("session.usage_record")) {
                replies.add(new ReplyUsage(
                        requireNonNullElse(
                                AgentPayloads.text(usage, "apiCallId"),
                                line.path("id").asText()),
                        AgentPayloads.time(line),
                        AgentPayloads.text(usage, "model"),
                        TokenUsage.ofPrompt(
                                usage.path("inputTokens").asLong(),
                                usage.path("cacheReadTokens").asLong(),
                                usage.path("outputTokens").asLong())));
            }
        });
        return replies;
    }

    /** The last thing that the agent said in the turn that ended at this time, as no hook carries it. */
    static @Nullable String answer(Path transcript, Instant end) {
        Pause.until(
                () -> events(transcript, Set.of("hook.start"))
                        .anyMatch(line -> !AgentPayloads.time(line).isBefore(end)),
                WRITE_DELAY);
        return events(transcript, Set.of("assistant.message", "user.message"))
                .filter(line ->
                        !line.has("agentId") && !AgentPayloads.time(line).isAfter(end))
                .reduce((earlier, later) -> later)
                .filter(line -> line.path("type").asText().equals("assistant.message"))
                .map(line -> AgentPayloads.text(line.path("data"), "content"))
                .orElse(null);
    }

    /** The latest events of these types. There are none until the file has been written. */
    private static Stream<JsonNode> events(Path transcript, Set<String> types) {
        try {
            return AgentPayloads.tail(transcript, TAIL_BYTES)
                    .lines()
                    .filter(line -> types.stream().anyMatch(line::contains))
                    .map(AgentPayloads::parse)
                    .filter(line -> line.has("timestamp")
                            && types.contains(line.path("type").asText()));
        } catch (IOException notYet) {
            return Stream.empty();
        }
    }
}
