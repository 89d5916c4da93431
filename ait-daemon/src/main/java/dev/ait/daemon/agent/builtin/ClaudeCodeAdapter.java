package dev.ait.daemon.agent.builtin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.AgentTask;
import dev.ait.daemon.agent.adapter.AllowedCommands;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.SessionStore;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Claude Code. Its hooks come from a plug-in named in the environment, so its arguments and settings stay unchanged.
 */
final class ClaudeCodeAdapter implements Adapter {
    private static final String PLUGIN_DIRS = "CLAUDE_CODE_PLUGIN_DIRS";
    private static final ToolCategories TOOLS =
            new ToolCategories("Read Glob Grep LS NotebookRead", "Edit MultiEdit Write NotebookEdit", "Bash");

    private static final AgentArguments.Grammar GRAMMAR = AgentArguments.Grammar.of(
            """
            accept-program agents attach auth auto-mode doctor gateway import install logs mcp plugin plugins purge
            respawn rm setup-token stop kill ultrareview update upgrade""",
            "-h --help -v --version --cloud --environment --desktop",
            """
            --agent --agents --append-system-prompt --append-system-prompt-file -d --debug --debug-file --effort
            --fallback-model --from-pr --input-format --json-schema --max-budget-usd --max-turns --model -n --name
            --output-format --permission-mode --permission-prompt-tool --plugin-dir -r --resume --session-id
            --setting-sources --settings --system-prompt --system-prompt-file --teleport -w --worktree""",
            "--add-dir --allowedTools --allowed-tools --betas --disallowedTools --disallowed-tools --file --mcp-config --tools");

    @Override
    public String name() {
        return "claude-code";
    }

    @Override
    public String defaultAgentId() {
        return "claude-code:manual";
    }

    @Override
    public List<String> binaries() {
        return List.of("claude");
    }

    @Override
    public boolean hasHooks() {
        return true;
    }

    @Override
    public Optional<UnwrappedSupport> unwrappedSupport() {
        return Optional.of(new ClaudeCodeUnwrapped());
    }

    @Override
    public Optional<SessionStore> sessionStore() {
        return Optional.of(new ClaudeCodeSessions());
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return caller.variable("HOME").map(Path::of).map(home -> {
            Optional<Path> moved = caller.variable("CLAUDE_CONFIG_DIR").map(caller.cwd()::resolve);
            return AgentHome.in(
                    moved.orElse(home.resolve(".claude")),
                    "settings.json keybindings.json CLAUDE.md rules agents commands skills hooks plugins output-styles",
                    List.of(moved.orElse(home).resolve(".claude.json")),
                    ".credentials.json",
                    "projects");
        });
    }

    @Override
    public boolean reportsFailure(JsonNode payload) {
        return payload.path("hook_event_name").asText().equals("StopFailure");
    }

    @Override
    public boolean reportsInterruption(JsonNode payload) {
        return payload.path("hook_event_name").asText().equals("Interrupt")
                && payload.path("via").asText().equals("terminal");
    }

    @Override
    public boolean isReminder(JsonNode payload) {
        return payload.path("notification_type").asText().equals("idle_prompt");
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        if (arguments.has("--tmux")) {
            throw new AitException(ErrorCode.USAGE, "with --tmux, Claude Code works in a worktree of its own making")
                    .hint("start it inside tmux instead");
        }
        ParsedCommandLine parsed = new ParsedCommandLine(arguments)
                .prompted(arguments.word(0))
                .withoutWorktree("-w", "--worktree")
                .detachedIf(arguments.has("--bg", "--background"));
        if (arguments.has("-r", "--resume", "--from-pr")) {
            return parsed.resuming(ParsedCommandLine.Resume.of(arguments.value("-r", "--resume")));
        }
        return arguments.has("-c", "--continue") ? parsed.resuming(new ParsedCommandLine.Resume.Latest()) : parsed;
    }

    @Override
    public Optional<List<String>> command(AgentTask task) {
        return task.line("claude")
                .unattended("--print")
                .unattendedUnless("--permission-mode --dangerously-skip-permissions", "--permission-mode=acceptEdits")
                .option("--resume", task.sessionId())
                .modelAndFlags()
                .end(task.prompt());
    }

    /** A star in a rule matches anything, and cannot be escaped. So {@link #approve} answers for lines that have one. */
    @Override
    public List<String> allow(List<String> lines) {
        return lines.stream()
                .filter(line -> !line.contains("*"))
                .map(line -> "--allowedTools=Bash(%s)".formatted(line.strip().replaceAll("[\\\\()]", "\\\\$0")))
                .toList();
    }

    @Override
    public Optional<String> approve(JsonNode payload, AllowedCommands allowed) {
        return payload.path("hook_event_name").asText().equals("PermissionRequest") && allowed.cover(payload)
                ? Optional.of("""
                        {"hookSpecificOutput":{"hookEventName":"PermissionRequest","decision":{"behavior":"allow"}}}""")
                : Optional.empty();
    }

    @Override
    public List<String> allowAnyCommand() {
        return List.of("--allowedTools=Bash");
    }

    @Override
    public void prepare(AgentLaunch launch) {
        launch.publish("claude-code/plugin.json", "plugin/.claude-plugin/plugin.json");
        launch.publish("claude-code/hooks.json", "plugin/hooks/hooks.json");
        // A release that does not know an event rejects the whole file that names it.
        launch.publish("claude-code/interrupt.json", "plugin/hooks/interrupt.json");
        Path plugin = launch.files().resolve("plugin");
        // Another repository's plug-in, inherited from an outer run, would report every call again.
        Path ours = plugin.subpath(plugin.getNameCount() - 4, plugin.getNameCount());
        Stream<String> others = Arrays.stream(
                        launch.variable(PLUGIN_DIRS).orElse("").split(":", -1))
                .filter(dir -> !dir.isEmpty() && !dir.endsWith("/" + ours));
        launch.setVariable(
                PLUGIN_DIRS, Stream.concat(others, Stream.of(plugin.toString())).collect(Collectors.joining(":")));
    }

    @Override
    public String toolReply(String notice) {
        return AgentPayloads.contextReply("PostToolUse", notice);
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        // A subagent may use a different model from its session.
        HookReport report = HookReport.of(
                AgentPayloads.text(payload, "session_id"),
                AgentPayloads.text(payload, "transcript_path"),
                payload.has("agent_id") ? null : AgentPayloads.text(payload, "model"));
        String event = payload.path("hook_event_name").asText();
        return switch (event) {
            case "SessionStart" -> report.with(Kind.SESSION, AgentPayloads.text(payload, "source"));
            // Claude Code also submits the news that a background task has ended, which carries on the user's prompt.
            case "UserPromptSubmit" ->
                payload.path("prompt").asText().startsWith("<task-notification>")
                        ? report
                        : report.with(Kind.PROMPT, payload.path("prompt").asText());
            case "PreToolUse" -> TOOLS.starting(report, payload);
            case "PostToolUse", "PostToolUseFailure" ->
                TOOLS.report(report, payload, payload.path("duration_ms").asLong(), event.equals("PostToolUse"));
            case "PermissionRequest" ->
                report.with(
                        Kind.REFUSED,
                        requireNonNullElse(
                                        AgentPayloads.text(payload.path("tool_input"), "command"),
                                        payload.path("tool_name").asText() + " "
                                                + requireNonNullElse(
                                                        AgentPayloads.text(
                                                                payload.path("tool_input"),
                                                                "file_path",
                                                                "url",
                                                                "query"),
                                                        ""))
                                .strip());
            case "Notification" -> report.with(Kind.WAITING, AgentPayloads.text(payload, "message"));
            case "Stop", "StopFailure" ->
                report.with(Kind.ANSWER, AgentPayloads.text(payload, "last_assistant_message"));
            case "Interrupt" -> reportsInterruption(payload) ? report.with(Kind.ANSWER, null) : report;
            default -> report;
        };
    }

    @Override
    public List<ReplyUsage> readUsage(Path transcript) throws IOException {
        return ClaudeCodeTranscript.readUsage(transcript);
    }
}
