package dev.ait.daemon.agent.builtin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.AgentTask;
import dev.ait.daemon.agent.adapter.AllowedCommands;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GitHub Copilot CLI. Its hooks come from a plug-in named on the command line, in Claude Code's format. */
final class CopilotAdapter implements Adapter {
    /** In hooks of that format, Copilot gives its tools the names that Claude Code uses. */
    private static final ToolCategories TOOLS = new ToolCategories("Read Glob Grep", "Edit Write", "Bash");

    /** A shell command's call succeeds whatever its exit status, which only the end of its output gives. */
    private static final Pattern FAILED_COMMAND = Pattern.compile("exit code -?[1-9]\\d*>\\s*\\z");

    /** A rule about the shell, with the first word of the command that it names, if any. */
    private static final Pattern SHELL_RULE = Pattern.compile("\\bshell(?:\\(([^\\s:*)]*))?");

    /** The second line of commands belongs to AWS's tool of the same name. */
    private static final AgentArguments.Grammar GRAMMAR = AgentArguments.Grammar.of(
            """
            app login help init config update version workflow sessions memories plugin mcp skill instruction lsp sandbox completion
            deploy docs env job pipeline run secret storage svc task""",
            "-h --help -v --version --acp --connect --environment-host",
            """
            -i --interactive -p --prompt --model --reasoning-effort --context --auto-tier --agent -r --resume -n --name
            --session-id -C --log-dir --log-level --stream --output-format --share --add-dir --attachment --plugin-dir
            --additional-mcp-config --disable-mcp-server --enable-mcp-server --mode --max-autopilot-continues
            --max-ai-credits --usage-output-file -w --worktree""",
            "--allow-tool --deny-tool --available-tools --excluded-tools --secret-env-vars --allow-url --deny-url");

    @Override
    public String name() {
        return "copilot";
    }

    @Override
    public List<String> binaries() {
        return List.of("copilot");
    }

    @Override
    public boolean hasHooks() {
        return true;
    }

    @Override
    public Optional<UnwrappedSupport> unwrappedSupport() {
        return Optional.of(new CopilotUnwrapped());
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return SettingsFileSupport.directory(caller, "COPILOT_HOME", ".copilot")
                .map(home -> new AgentHome(
                        AgentHome.below(
                                home, "mcp-config.json copilot-instructions.md agents skills hooks installed-plugins"),
                        AgentHome.below(home, "config.json settings.json"),
                        List.of(),
                        Optional.of(home.resolve("session-state"))));
    }

    @Override
    public List<String> allowAnyCommand() {
        return List.of("--allow-tool=shell");
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        ParsedCommandLine parsed = new ParsedCommandLine(arguments)
                .prompted(arguments.value("-p", "--prompt", "-i", "--interactive"))
                .in(arguments.value("-C"))
                .withoutWorktree("-w", "--worktree");
        if (arguments.has("-r", "--resume", "--session-id")) {
            return parsed.resuming(ParsedCommandLine.Resume.of(arguments.value("-r", "--resume", "--session-id")));
        }
        return arguments.has("--continue") ? parsed.resuming(new ParsedCommandLine.Resume.Latest()) : parsed;
    }

    @Override
    public Optional<List<String>> command(AgentTask task) {
        return task.line("copilot")
                .unattended("--allow-tool=write")
                .option("--resume", task.sessionId())
                .modelAndFlags()
                .option(task.interactive() ? "--interactive" : "--prompt", task.prompt())
                .end();
    }

    @Override
    public void prepare(AgentLaunch launch) {
        launch.redirect(part -> part.is("-C"));
        // Without -C, a resumed session goes back to the directory where it began.
        if (read(launch.arguments()).resume() != null && !launch.arguments().has("-C")) {
            launch.setArguments(launch.arguments()
                    .insert(0, List.of("-C", launch.site().cwd().toString())));
        }
        withholdDenied(launch);
        launch.publish("copilot/plugin.json", "plugin/.claude-plugin/plugin.json");
        launch.publish("copilot/hooks.json", "plugin/hooks/hooks.json");
        String plugin = launch.files().resolve("plugin").toString();
        if (!launch.arguments().toList().contains(plugin)) {
            launch.setArguments(launch.arguments().insert(0, List.of("--plugin-dir", plugin)));
        }
    }

    /** Copilot's rules name programs and not whole lines, so they would allow too much. */
    @Override
    public Optional<String> approve(JsonNode payload, AllowedCommands allowed) {
        return payload.path("hook_event_name").asText().equals("PreToolUse") && allowed.cover(payload)
                ? Optional.of("{\"permissionDecision\":\"allow\"}")
                : Optional.empty();
    }

    /** A hook's approval would override the user's {@code --deny-tool}. */
    private static void withholdDenied(AgentLaunch launch) {
        List<String> denied = launch.arguments().parts().stream()
                .filter(part -> part.is("--deny-tool"))
                .flatMap(part ->
                        SHELL_RULE.matcher(String.join(" ", part.typed())).results())
                .map(rule -> requireNonNullElse(rule.group(1), ""))
                .toList();
        if (!denied.isEmpty()) {
            launch.setVariable(
                    AllowedCommands.VARIABLE,
                    Json.compact(AllowedCommands.of(launch).lines().stream()
                            .filter(line -> denied.stream().noneMatch(line::contains))
                            .toList()));
        }
    }

    @Override
    public Optional<String> readRequest(JsonNode payload) {
        return payload.path("notification_type").asText().equals("permission_prompt")
                ? Optional.of(payload.path("message").asText().replaceFirst("^Run command: ", ""))
                : Optional.empty();
    }

    /** Claude Code's own payloads have no timestamp, and always name a transcript, which has another name. */
    @Override
    public boolean claims(JsonNode payload) {
        String transcript = AgentPayloads.text(payload, "transcript_path");
        return payload.has("timestamp")
                && payload.has("hook_event_name")
                && (transcript == null || transcript.endsWith("/events.jsonl"));
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        // A subagent has a session of its own, whose prompt and answer are no turn of the user's.
        boolean subagent = payload.has("parent_agent_id");
        HookReport report = HookReport.of(
                AgentPayloads.text(payload, "parent_agent_id", "session_id"),
                AgentPayloads.text(payload, "transcript_path"),
                null);
        return switch (payload.path("hook_event_name").asText()) {
            case "SessionStart" ->
                subagent
                        ? report
                        : report.with(
                                Kind.SESSION, payload.path("source").asText().equals("resume") ? "resume" : "startup");
            case "UserPromptSubmit" ->
                subagent
                        ? report
                        : report.with(Kind.PROMPT, payload.path("prompt").asText());
            case "PreToolUse" -> toolCall(report, payload, true).starting();
            case "PostToolUse" -> toolCall(report, payload, !isFailedCommand(payload));
            case "PostToolUseFailure" -> toolCall(report, payload, false);
            case "Notification" ->
                waitsForUser(payload) ? report.with(Kind.WAITING, AgentPayloads.text(payload, "message")) : report;
            case "Stop" -> subagent ? report : report.with(Kind.ANSWER, null);
            default -> report;
        };
    }

    @Override
    public @Nullable String readAnswer(JsonNode payload) {
        String transcript = readHook(payload).transcriptPath();
        return transcript == null ? null : CopilotEvents.answer(Path.of(transcript), AgentPayloads.time(payload));
    }

    /** The tool call that a payload describes. OpenAI's models edit with a patch, which is then the whole input. */
    static HookReport toolCall(HookReport report, JsonNode payload, boolean success) {
        JsonNode input = payload.path("tool_input");
        String tool = payload.path("tool_name").asText("unknown");
        if (input.isTextual()) {
            return new ToolCategories("", "apply_patch", "")
                    .report(
                            report,
                            tool.equals("Edit") ? "apply_patch" : tool,
                            null,
                            Json.object().put("command", input.asText()),
                            0,
                            success);
        }
        // A search's path is a directory, and not a file that was read.
        if (input instanceof ObjectNode fields && !fields.has("pattern")) {
            input = fields.deepCopy().put("file_path", AgentPayloads.text(fields, "path", "file_path"));
        }
        return TOOLS.report(report, tool, null, input, 0, success);
    }

    private static boolean isFailedCommand(JsonNode payload) {
        return payload.path("tool_name").asText().equals("Bash")
                && FAILED_COMMAND
                        .matcher(payload.at("/tool_result/text_result_for_llm").asText())
                        .find();
    }

    /** Other notifications tell of a background command or subagent that has ended. */
    private static boolean waitsForUser(JsonNode payload) {
        return Set.of("permission_prompt", "elicitation_dialog")
                .contains(payload.path("notification_type").asText());
    }

    @Override
    public Optional<UnaryOperator<String>> promptReply() {
        return Optional.of(this::contextReply);
    }

    @Override
    public String contextReply(String context) {
        return Json.compact(Json.object().put("additionalContext", context));
    }

    @Override
    public String toolReply(String notice) {
        return contextReply(notice);
    }

    @Override
    public List<ReplyUsage> readUsage(Path transcript) throws IOException {
        return CopilotEvents.readUsage(transcript);
    }
}
