package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.AgentTask;
import dev.ait.daemon.agent.adapter.GlobalSetup;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Gemini CLI. It accepts hooks only from an extension. Without that, its chat files are read when the run ends. */
final class GeminiAdapter implements Adapter {
    private static final String[] PROMPT_OPTIONS = {"-p", "--prompt", "-i", "--prompt-interactive"};

    private static final AgentArguments.Grammar GRAMMAR =
            AgentArguments.Grammar.of("mcp extensions extension skills skill hooks hook gemma models", """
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
    public Optional<UnwrappedSupport> unwrappedSupport() {
        return Optional.of(new SettingsFileSupport(
                this,
                ".gemini/settings.json",
                GeminiExtension::home,
                SettingsFileSupport.json(this, "gemini/hooks.json"),
                null));
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return GeminiExtension.home(caller)
                .map(home -> AgentHome.in(
                        home,
                        "settings.json .env GEMINI.md extensions commands skills agents policies",
                        AgentHome.below(home, "trustedFolders.json google_accounts.json installation_id state.json"),
                        "oauth_creds.json",
                        "tmp"));
    }

    @Override
    public List<String> allowAnyCommand() {
        return List.of("--allowed-tools=run_shell_command");
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        ParsedCommandLine parsed = new ParsedCommandLine(arguments)
                .prompted(arguments.value(PROMPT_OPTIONS).or(() -> Optional.of(String.join(" ", arguments.words()))))
                .withoutWorktree("-w", "--worktree");
        if (!arguments.has("-r", "--resume")) {
            return parsed;
        }
        String which = arguments.value("-r", "--resume").orElse("latest");
        return parsed.resuming(
                which.equals("latest")
                        ? new ParsedCommandLine.Resume.Latest()
                        : new ParsedCommandLine.Resume.Named(which));
    }

    @Override
    public Optional<List<String>> command(AgentTask task) {
        return task.line("gemini")
                .unattendedUnless("--approval-mode -y --yolo", "--approval-mode=auto_edit")
                .option("--resume", task.sessionId())
                .modelAndFlags()
                .option(task.interactive() ? "--prompt-interactive" : "--prompt", task.prompt())
                .end();
    }

    @Override
    public void prepare(AgentLaunch launch) {
        GeminiTrust.carryOver(launch);
        GeminiPolicy.allow(launch);
        launch.setVariable(GeminiExtension.HOOK_VARIABLE, launch.hookCommand());
        if (extension.isInstalled(launch.caller())) {
            return;
        }
        UserChannel user = launch.caller().user();
        user.hint("Gemini's prompts and tool calls appear when it ends; 'ait adapter setup gemini' records them live");
        launch.context().flatMap(Disk::read).ifPresent(context -> {
            AgentArguments before = launch.arguments();
            launch.setArguments(before.replace(
                    part -> part.is(PROMPT_OPTIONS), prompt -> GeminiChats.withContext(context, prompt)));
            if (launch.arguments().equals(before)) {
                user.warn("without ait's extension, Gemini gets context only with -p or -i");
            }
        });
    }

    @Override
    public String toolReply(String notice) {
        return AgentPayloads.contextReply("AfterTool", notice);
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        HookReport report = HookReport.of(
                AgentPayloads.text(payload, "session_id"), AgentPayloads.text(payload, "transcript_path"), null);
        JsonNode response = payload.path("tool_response");
        return switch (payload.path("hook_event_name").asText()) {
            case "SessionStart" -> report.with(Kind.SESSION, AgentPayloads.text(payload, "source"));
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
            case "Notification" -> report.with(Kind.WAITING, AgentPayloads.text(payload, "message"));
            case "AfterAgent" -> report.with(Kind.ANSWER, AgentPayloads.text(payload, "prompt_response"));
            default -> report;
        };
    }

    @Override
    public Optional<UnaryOperator<String>> promptReply() {
        return Optional.of(context -> AgentPayloads.contextReply("BeforeAgent", context));
    }

    @Override
    public String contextReply(String context) {
        return AgentPayloads.contextReply("SessionStart", context);
    }

    @Override
    public List<TranscriptSource.Entry> readEvents(TranscriptSource records) throws IOException {
        return GeminiChats.entries(records);
    }

    @Override
    public List<TranscriptSource.Entry> readRefusals(TranscriptSource records) throws IOException {
        return readEvents(records).stream()
                .filter(entry -> entry.report().kind() == Kind.REFUSED)
                .toList();
    }

    @Override
    public List<ReplyUsage> readUsage(Path transcript) throws IOException {
        return GeminiChats.readUsage(transcript);
    }
}
