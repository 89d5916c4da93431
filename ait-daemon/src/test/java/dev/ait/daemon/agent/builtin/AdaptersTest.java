package dev.ait.daemon.agent.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdaptersTest {
    private final Adapters adapters = new Adapters();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            claude   | -cp go                       | go    | Latest[]
            claude   | --model opus -r id go        | go    | Named[sessionId=id]
            claude   | --resume                     |       | Picked[]
            claude   | -- --continue                | --continue |
            codex    | -m resume exec go            | go    |
            codex    | e resume --last go           | go    | Latest[]
            codex    | fork id go                   | go    | Named[sessionId=id]
            codex    | exec -                       |       |
            gemini   | -r --prompt=go               | go    | Latest[]
            gemini   | -y go on                     | go on |
            opencode | run -sid go                  | go    | Anchored[sessionId=id]
            aider    | --restore-chat-history -m go | go    | Latest[]
            copilot  | --allow-tool a b -p go       | go    |
            copilot  | -r id -i go                  | go    | Named[sessionId=id]
            copilot  | --resume                     |       | Picked[]
            cursor   | --resume=-1                  |       | Latest[]
            """)
    void readsPromptsAndConversationsAndChangesNoArgument(String name, String line, String prompt, String resume) {
        Adapter adapter = adapters.get(name);
        List<String> typed = List.of(line.split(" "));

        ParsedCommandLine call = adapter.read(AgentArguments.parse(adapter.grammar(), typed));

        assertThat(call.prompt()).isEqualTo(prompt);
        assertThat(Objects.toString(call.resume(), null)).isEqualTo(resume);
        assertThat(call.arguments().toList()).isEqualTo(typed);
    }

    @Test
    void codexsTranscriptSaysHowACommandEnded(@TempDir Path directory) throws IOException {
        Path transcript = Files.writeString(directory.resolve("rollout.jsonl"), """
                {"payload":{"type":"item_completed","item":{"id":"call_1","exit_code":3},"started_at_ms":5,"completed_at_ms":12}}
                {"payload":{"type":"item_completed","item":{"id":"call_2","exit_code":0}}}
                {"payload":{"type":"item_comp""");
        ObjectNode payload = Json.object()
                .put("hook_event_name", "PostToolUse")
                .put("tool_name", "Bash")
                .put("transcript_path", transcript.toString());
        Adapter codex = adapters.get("codex");

        Observation.ToolCall failed =
                codex.readHook(payload.put("tool_use_id", "call_1")).call();

        assertThat(failed.success()).isFalse();
        assertThat(failed.durationMs()).isEqualTo(7);
        assertThat(codex.readHook(payload.put("tool_use_id", "call_2")).call().success())
                .isTrue();
    }
}
