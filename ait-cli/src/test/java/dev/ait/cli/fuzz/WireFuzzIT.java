package dev.ait.cli.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Extended;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Sanitizers;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.schema.Json;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Sends nearly valid events and agent hooks through a real daemon into its database, and fuzzes the launcher's JSON
 * parser.
 */
class WireFuzzIT {
    private static final int ROUNDS = (Extended.IS_ON ? 1200 : 400) * Mutator.FACTOR;
    private static final String CALL = """
            "tool_name":"%s","tool_use_id":"c1","duration_ms":5,"duration":5,"tool_output":"{\\"exitCode\\":0}",
            "tool_input":{"file_path":"hello.txt","command":"cat hello.txt","description":"Look"},
            "tool_response":{"llmContent":"Exit Code: 1","error":null}""";
    private static final String TEXTS =
            "\"prompt\":\"Go\",\"text\":\"Done\",\"message\":\"Wait\",\"last_assistant_message\":\"Done\",\"prompt_response\":\"Done\"";
    private static final String TOKENS =
            "\"generation_id\":\"g\",\"input_tokens\":9,\"output_tokens\":2,\"cache_read_tokens\":1";
    private static final Map<String, List<String>> HOOKS = new TreeMap<>(Map.of(
            "claude-code",
            hooks(
                    "PreToolUse PostToolUse PostToolUseFailure",
                    "Read Edit",
                    "SessionStart UserPromptSubmit Notification Stop"),
            "copilot",
            hooks(
                    "PreToolUse PostToolUse PostToolUseFailure",
                    "Read Edit Bash",
                    "SessionStart UserPromptSubmit Notification Stop"),
            "codex",
            hooks(
                    "PreToolUse PostToolUse PermissionRequest",
                    "Bash apply_patch",
                    "UserPromptSubmit SubagentStop Interrupt Stop"),
            "gemini",
            hooks("BeforeTool AfterTool", "read_file run_shell_command", "SessionStart BeforeAgent AfterAgent"),
            "cursor",
            hooks("preToolUse postToolUse", "Read Write", "sessionStart beforeSubmitPrompt afterAgentResponse stop"),
            "opencode",
            Stream.of("session", "prompt", "answer", "waiting", "reply", "before", "tool")
                    .map(event -> """
                            {"event":"%s","session_id":"s","model":"m","text":"\\"Go\\"","tool":"read","call_id":"c","id":"r",
                             "input":{"filePath":"hello.txt"},"status":"completed","exit":0,"cost":0.5,
                             "time":{"start":1,"end":2,"created":4102444800000},
                             "tokens":{"input":5,"output":2,"reasoning":1,"cache":{"read":1,"write":1}}}""".formatted(event))
                    .toList()));

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Mutator mutator = new Mutator();

    @Test
    void noEventOrHookBreaksTheDaemonOrWhatItShowsAfterwards() throws IOException {
        assertThat(new Adapters().all().stream().filter(Adapter::hasHooks).map(Adapter::name))
                .containsExactlyInAnyOrderElementsOf(HOOKS.keySet());
        AttemptCreated attempt = RawConnection.newAttempt(box.repo(), "fuzzed");
        try (RawConnection wire = new RawConnection(box)) {
            for (int round = 0; round < ROUNDS; round++) {
                String agent = mutator.pick(List.copyOf(HOOKS.keySet()));
                String payload = mutator.json(HOOKS.get(agent));
                Request.Hook hook = new Request.Hook(
                        "hook" + round,
                        agent,
                        System.currentTimeMillis(),
                        attempt.workspaceRef(),
                        Map.of(
                                "AIT_ATTEMPT_ID",
                                attempt.attemptId(),
                                "PATH",
                                box.bin().toString()),
                        payload,
                        false);
                Mutator.check(
                        agent + " " + payload,
                        () -> assertThat(wire.ask(Json.compact(hook)).toString())
                                .contains("\"ok\":true"));
                String event = mutator.json(events(attempt, "event" + round)).replaceAll("[\r\n]", " ");
                Mutator.check(
                        event,
                        () -> assertThat(wire.ask(event).toString()).doesNotContain("internal error", "database"));
            }
        }
        for (String command : List.of("attempt log", "attempt show", "list", "stats", "memory", "query --on event")) {
            assertThat(box.repo()
                            .sh("ait " + command + (command.startsWith("attempt") ? " fuzzed" : ""))
                            .text())
                    .isNotEmpty()
                    .doesNotContain("\u001b");
        }
        assertThat(box.state().resolve("daemon.log")).content().doesNotContain("\tat ");
    }

    @Test
    void theLauncherReadsAnyLineAndWritesAnyBytes() {
        Path fuzzer = Sanitizers.build(
                box, "json_fuzz.c", "json_read", "json_write", "channel", "buffer", "os", "platform", "report");
        box.outside()
                .run(fuzzer.toString(), String.valueOf(Mutator.SEED), String.valueOf(30_000L * Mutator.FACTOR))
                .ok();
    }

    private static List<String> events(AttemptCreated attempt, String id) {
        return Stream.of(
                        RawConnection.started(attempt).put("event_id", id),
                        RawConnection.event(attempt, id, "attempt_heartbeat", "{}"),
                        RawConnection.event(
                                attempt,
                                id,
                                "tool_event",
                                "{'tool_name':'Read','category':'read','duration_ms':5,'success':true,'payload_ref':'a','files':[{'path':'a.txt','access':'read'}]}"),
                        RawConnection.event(
                                attempt,
                                id,
                                "attempt_finished",
                                "{'exit_code':0,'logs_ref':'a','verification':{'tests_run':1}}"),
                        RawConnection.event(
                                attempt,
                                id,
                                "attempt_promoted",
                                "{'promotion_ref':'refs/heads/main','commit_oids':['abc']}"))
                .map(Json::compact)
                .toList();
    }

    private static List<String> hooks(String toolEvents, String tools, String otherEvents) {
        String envelope =
                "{\"hook_event_name\":\"%s\",\"session_id\":\"s\",\"transcript_path\":\"none\",\"cwd\":\"sub\",\"model\":\"m\",%s}";
        return Stream.concat(
                        Stream.of(toolEvents.split(" "))
                                .flatMap(event -> Stream.of(tools.split(" "))
                                        .map(tool -> envelope.formatted(event, CALL.formatted(tool)))),
                        Stream.of(otherEvents.split(" ")).map(event -> envelope.formatted(event, TEXTS + "," + TOKENS)))
                .toList();
    }
}
