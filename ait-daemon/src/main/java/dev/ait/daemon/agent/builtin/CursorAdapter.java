package dev.ait.daemon.agent.builtin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.AgentTask;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Cursor's command-line agent. Its hooks come from a plug-in named on the command line. */
final class CursorAdapter implements Adapter {
    private static final ToolCategories TOOLS =
            new ToolCategories("Read Grep Glob", "Write Edit StrReplace Delete", "Shell");

    private static final AgentArguments.Grammar GRAMMAR =
            AgentArguments.Grammar.of("""
            login logout status whoami about models mcp acp update create-chat plugin sandbox worker help
            install-shell-integration uninstall-shell-integration""", "-h --help -v --version --list-models -c --cloud", """
            --api-key -H --header --output-format --mode --model -n --name --resume --sandbox --workspace -w --worktree
            --worktree-base --plugin-dir""", "");

    @Override
    public String name() {
        return "cursor";
    }

    @Override
    public List<String> binaries() {
        return List.of("cursor-agent", "agent");
    }

    /** Cursor's {@code agent} is a link to its {@code cursor-agent}. */
    @Override
    public boolean recognises(Path program) {
        return !program.endsWith("agent") || RealPaths.of(program).toString().contains("cursor-agent");
    }

    @Override
    public boolean hasHooks() {
        return true;
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return SettingsFileSupport.directory(caller, "CURSOR_CONFIG_DIR", ".cursor")
                .flatMap(home -> SettingsFileSupport.directory(caller, "XDG_CONFIG_HOME", ".config")
                        .map(config -> new AgentHome(
                                AgentHome.below(home, "mcp.json hooks.json rules commands skills"),
                                AgentHome.below(home, "cli-config.json"),
                                List.of(config.resolve("cursor/auth.json")),
                                Optional.of(home.resolve("chats")))));
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        ParsedCommandLine parsed = new ParsedCommandLine(arguments.without("--worktree-base", "--skip-worktree-setup"))
                .in(arguments.value("--workspace"))
                .withoutWorktree("-w", "--worktree");
        if (arguments.wordIs(0, "ls", "resume")) {
            return parsed.resuming(
                    arguments.wordIs(0, "ls")
                            ? new ParsedCommandLine.Resume.Picked()
                            : new ParsedCommandLine.Resume.Latest());
        }
        parsed = parsed.prompted(Optional.of(String.join(" ", arguments.words())));
        if (arguments.has("--continue") || arguments.value("--resume").equals(Optional.of("-1"))) {
            return parsed.resuming(new ParsedCommandLine.Resume.Latest());
        }
        return arguments.has("--resume")
                ? parsed.resuming(ParsedCommandLine.Resume.of(arguments.value("--resume")))
                : parsed;
    }

    @Override
    public Optional<List<String>> command(AgentTask task) {
        return task.line("cursor-agent")
                .unattended("--print", "--force", "--trust")
                .option("--resume", task.sessionId())
                .modelAndFlags()
                .end(task.prompt());
    }

    @Override
    public void prepare(AgentLaunch launch) {
        launch.redirect(part -> part.is("--workspace"));
        launch.publish("cursor/plugin.json", "plugin/.cursor-plugin/plugin.json");
        launch.publish("cursor/hooks.json", "plugin/hooks/hooks.json");
        String plugin = launch.files().resolve("plugin").toString();
        // The editor's own command has no such option.
        if (binaries().contains(launch.programName())
                && !launch.arguments().toList().contains(plugin)) {
            launch.setArguments(launch.arguments().insert(0, List.of("--plugin-dir", plugin)));
        }
    }

    @Override
    public String toolReply(String notice) {
        return contextReply(notice);
    }

    /** Cursor also runs the hooks in Claude Code's settings. */
    @Override
    public boolean claims(JsonNode payload) {
        return payload.has("cursor_version");
    }

    /** Cursor blocks a tool whose hook prints no JSON. An object without a permission approves nothing. */
    @Override
    public Optional<String> emptyReply() {
        return Optional.of("{}");
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        // "default" means that Cursor chooses the model, so it is not a model's name.
        String model = payload.path("model").asText().equals("default") ? null : AgentPayloads.text(payload, "model");
        HookReport report = HookReport.of(AgentPayloads.text(payload, "conversation_id", "session_id"), null, model);
        String event = payload.path("hook_event_name").asText();
        return switch (event) {
            case "sessionStart" -> report.with(Kind.SESSION, "startup");
            case "beforeSubmitPrompt" ->
                report.with(Kind.PROMPT, payload.path("prompt").asText());
            case "preToolUse" -> TOOLS.starting(report, payload);
            case "postToolUse", "postToolUseFailure" ->
                TOOLS.report(
                        report,
                        payload,
                        payload.path("duration").asLong(),
                        event.equals("postToolUse")
                                && AgentPayloads.parse(payload.path("tool_output")
                                                        .asText())
                                                .path("exitCode")
                                                .asInt()
                                        == 0);
            case "afterAgentResponse" -> report.with(Kind.ANSWER, AgentPayloads.text(payload, "text"));
            case "stop" -> payload.has("input_tokens") ? report.with(List.of(usage(payload, model))) : report;
            default -> report;
        };
    }

    @Override
    public Optional<UnaryOperator<String>> promptReply() {
        return Optional.empty();
    }

    @Override
    public String contextReply(String context) {
        return Json.compact(Json.object().put("additional_context", context));
    }

    private static ReplyUsage usage(JsonNode turn, @Nullable String model) {
        return new ReplyUsage(
                requireNonNullElse(AgentPayloads.text(turn, "generation_id"), Ids.next()),
                SystemClock.now(),
                model,
                TokenUsage.ofPrompt(
                        turn.path("input_tokens").asLong(),
                        turn.path("cache_read_tokens").asLong(),
                        turn.path("output_tokens").asLong()));
    }
}
