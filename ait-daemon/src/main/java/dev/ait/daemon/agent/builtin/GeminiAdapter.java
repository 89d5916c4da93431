package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.Arguments;
import dev.ait.daemon.agent.adapter.Call;
import dev.ait.daemon.agent.adapter.GlobalSetup;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.Launch;
import dev.ait.daemon.agent.adapter.Payloads;
import dev.ait.daemon.agent.adapter.Records;
import dev.ait.daemon.agent.adapter.Task;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Frontend;
import dev.ait.daemon.repo.store.model.Charge;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Gemini CLI. It takes hooks only from an extension; without that, its chat files are read when the run ends. */
final class GeminiAdapter implements Adapter {
    private static final String[] PROMPT_OPTIONS = {"-p", "--prompt", "-i", "--prompt-interactive"};

    private static final Arguments.Grammar GRAMMAR =
            Arguments.Grammar.of("mcp extensions extension skills skill hooks hook gemma models", """
            -h --help -v --version -l --list-extensions --list-models --list-sessions --delete-session --acp
            --experimental-acp""", """
            -m --model -p --prompt -i --prompt-interactive -w --worktree --approval-mode --policy --admin-policy
            --allowed-mcp-server-names --allowed-tools -e --extensions -r --resume --session-file --session-id
            --include-directories -o --output-format""", "");

    private final GeminiExtension extension = new GeminiExtension();

    @Override
    public String name() {
        return "gemini";
    }

    @Override
    public List<String> binaries() {
        return List.of("gemini");
    }

    @Override
    public boolean hasHooks() {
        return true;
    }

    @Override
    public Optional<GlobalSetup> globalSetup() {
        return Optional.of(extension);
    }

    @Override
    public Arguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public Call read(Arguments arguments) {
        Call call = new Call(arguments)
                .prompted(arguments.value(PROMPT_OPTIONS).or(() -> Optional.of(String.join(" ", arguments.words()))))
                .withoutWorktree("-w", "--worktree");
        if (!arguments.has("-r", "--resume")) {
            return call;
        }
        String which = arguments.value("-r", "--resume").orElse("latest");
        return call.resuming(which.equals("latest") ? new Call.Resume.Latest() : new Call.Resume.Named(which));
    }

    @Override
    public Optional<List<String>> command(Task task) {
        return task.line("gemini")
                .unattendedUnless("--approval-mode -y --yolo", "--approval-mode=auto_edit")
                .option("--resume", task.sessionId())
                .modelAndFlags()
                .option(task.interactive() ? "--prompt-interactive" : "--prompt", task.prompt())
                .end();
    }

    @Override
    public void prepare(Launch launch) {
        launch.setVariable(GeminiExtension.HOOK_VARIABLE, launch.hookCommand());
        if (extension.isInstalled(launch.caller())) {
            return;
        }
        Frontend frontend = launch.caller().frontend();
        frontend.hint(
                "Gemini's prompts and tool calls appear when it ends; 'ait adapter setup gemini' records them live");
        launch.context().flatMap(Disk::read).ifPresent(context -> {
            Arguments before = launch.arguments();
            launch.setArguments(before.replace(
                    part -> part.is(PROMPT_OPTIONS), prompt -> GeminiChats.withContext(context, prompt)));
            if (launch.arguments().equals(before)) {
                frontend.warn("without ait's extension, Gemini gets context only with -p or -i");
            }
        });
    }

    @Override
    public String toolReply(String notice) {
        return Payloads.context("AfterTool", notice);
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        HookReport report =
                HookReport.of(Payloads.text(payload, "session_id"), Payloads.text(payload, "transcript_path"), null);
        JsonNode response = payload.path("tool_response");
        return switch (payload.path("hook_event_name").asText()) {
            case "SessionStart" -> report.with(Kind.SESSION, Payloads.text(payload, "source"));
            case "BeforeAgent" ->
                report.with(
                        Kind.PROMPT,
                        GeminiChats.withoutContext(payload.path("prompt").asText()));
            case "BeforeTool" ->
                GeminiChats.toolCall(
                                report,
                                payload.path("tool_name").asText("unknown"),
                                payload.path("tool_input"),
                                true,
                                "")
                        .starting();
            case "AfterTool" ->
                GeminiChats.toolCall(
                        report,
                        payload.path("tool_name").asText("unknown"),
                        payload.path("tool_input"),
                        !response.hasNonNull("error"),
                        response.path("llmContent").asText());
            case "Notification" -> report.with(Kind.WAITING, Payloads.text(payload, "message"));
            case "AfterAgent" -> report.with(Kind.ANSWER, Payloads.text(payload, "prompt_response"));
            default -> report;
        };
    }

    @Override
    public Optional<UnaryOperator<String>> promptReply() {
        return Optional.of(context -> Payloads.context("BeforeAgent", context));
    }

    @Override
    public String contextReply(String context) {
        return Payloads.context("SessionStart", context);
    }

    @Override
    public List<Records.Entry> readRecords(Records records) throws IOException {
        return GeminiChats.entries(records);
    }

    @Override
    public List<Charge> charges(Path transcript) throws IOException {
        return GeminiChats.charges(transcript);
    }
}
