package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.AgentTask;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.HookTemplates;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Codex. Its hooks, and the trust that they need, are settings given on the command line. */
final class CodexAdapter implements Adapter {
    private static final String LOGIN_SHELL = "allow_login_shell";

    private static final int DEFAULT_HOOK_SECONDS = 600;
    private static final ToolCategories TOOLS = new ToolCategories("view_image", "apply_patch", "Bash");

    private static final AgentArguments.Grammar GRAMMAR =
            AgentArguments.Grammar.of("""
            agents login logout mcp plugin app-server remote-control completion update doctor sandbox debug queue
            archive unarchive delete migrate-rollouts migrate-nfs-db exec-server features help""", "-h --help -V --version --cloud --remote", """
            -c --config --enable --disable --remote-auth-token-env --env -m --model --local-provider -p --profile -s
            --sandbox -C --cd --add-dir -a --ask-for-approval --thread-source --cyber-access-program --output-schema
            --color -o --output-last-message --base --commit --title""", "-i --image");

    @Override
    public String name() {
        return "codex";
    }

    @Override
    public List<String> binaries() {
        return List.of("codex");
    }

    @Override
    public boolean hasHooks() {
        return true;
    }

    @Override
    public Optional<UnwrappedSupport> unwrappedSupport() {
        return Optional.of(new SettingsFileSupport(
                this,
                ".codex/hooks.json",
                caller -> SettingsFileSupport.directory(caller, "CODEX_HOME", ".codex"),
                SettingsFileSupport.json(this, "codex/hooks.json"),
                "Codex skips hooks until you trust them: start it without the wrapper, and type /hooks"));
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return caller.variable("CODEX_HOME")
                .or(() -> caller.variable("HOME").map(home -> home + "/.codex"))
                .map(caller.cwd()::resolve)
                .map(home -> AgentHome.in(
                        home,
                        "config.toml hooks.json AGENTS.md rules prompts skills",
                        List.of(),
                        "auth.json",
                        "sessions"));
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        ParsedCommandLine parsed = new ParsedCommandLine(arguments)
                .in(arguments.value("-C", "--cd"))
                .withoutWorktree("--worktree");
        int verb = arguments.wordIs(0, "exec", "e") ? 1 : 0;
        if (!arguments.wordIs(verb, "resume", "fork")) {
            return parsed.prompted(arguments.word(arguments.wordIs(verb, "review") ? verb + 1 : verb));
        }
        return arguments.has("--last")
                ? parsed.resuming(new ParsedCommandLine.Resume.Latest()).prompted(arguments.word(verb + 1))
                : parsed.resuming(ParsedCommandLine.Resume.of(arguments.word(verb + 1)))
                        .prompted(arguments.word(verb + 2));
    }

    @Override
    public Optional<List<String>> command(AgentTask task) {
        AgentTask.Line line = task.line("codex")
                .unattended("exec")
                .unattendedUnless(
                        "-s --sandbox --approve-for-me --dangerously-bypass-approvals-and-sandbox",
                        "--sandbox=workspace-write")
                .modelAndFlags();
        return (task.sessionId() == null ? line : line.add("resume")).end(task.sessionId(), task.prompt());
    }

    @Override
    public void prepare(AgentLaunch launch) {
        ParsedCommandLine parsed = read(launch.arguments());
        launch.redirect(part -> part.is("-C", "--cd"));
        AgentArguments arguments = launch.arguments();
        if (parsed.resume() != null && parsed.directory() == null) {
            // Otherwise Codex resumes a session in the directory where it began.
            arguments = arguments.insert(
                    arguments.find(AgentArguments.Part::isWord).min().orElseThrow() + 1,
                    List.of("--cd", launch.site().cwd().toString()));
        }
        // Settings after a subcommand replace all those before it, so ait's go beside the user's.
        int place = arguments.find(part -> part.is("-c", "--config")).max().orElse(0);
        List<String> settings = new ArrayList<>(hookSettings(launch.hookCommand()));
        // A login shell's profile may reset PATH, as Debian's does, and so drop the worktree's tools.
        if (hasWorktreeOnPath(launch) && !choosesLoginShell(launch)) {
            settings.addAll(List.of("-c", LOGIN_SHELL + "=false"));
        }
        launch.setArguments(arguments.insert(place, settings));
    }

    private static boolean hasWorktreeOnPath(AgentLaunch launch) {
        return !launch.site().workspace().equals(launch.checkout())
                && (":" + launch.variable("PATH").orElse(""))
                        .contains(":" + launch.site().workspace() + "/");
    }

    private static boolean choosesLoginShell(AgentLaunch launch) {
        Optional<String> config = launch.variable("CODEX_HOME")
                .or(() -> launch.variable("HOME").map(home -> home + "/.codex"))
                .map(home -> ByteStrings.resolve(launch.caller().cwd(), home).resolve("config.toml"))
                .filter(Files::isRegularFile)
                .flatMap(Disk::read);
        return Stream.concat(config.stream(), launch.arguments().toList().stream())
                .anyMatch(text -> text.contains(LOGIN_SHELL));
    }

    @Override
    public String toolReply(String notice) {
        return AgentPayloads.contextReply("PostToolUse", notice);
    }

    @Override
    public boolean reportsInterruption(JsonNode payload) {
        return payload.path("hook_event_name").asText().equals("Interrupt");
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        boolean subagent = payload.has("agent_id");
        String transcript = AgentPayloads.text(payload, "transcript_path");
        HookReport report = subagent
                ? HookReport.EMPTY
                : HookReport.of(
                        AgentPayloads.text(payload, "session_id"), transcript, AgentPayloads.text(payload, "model"));
        return switch (payload.path("hook_event_name").asText()) {
            case "SessionStart" -> report.with(Kind.SESSION, AgentPayloads.text(payload, "source"));
            case "UserPromptSubmit" ->
                subagent
                        ? report
                        : report.with(Kind.PROMPT, payload.path("prompt").asText());
            case "PreToolUse" -> TOOLS.starting(report, payload);
            case "PostToolUse" -> toolCall(report, payload, transcript);
            case "PermissionRequest" ->
                report.with(Kind.WAITING, AgentPayloads.text(payload.path("tool_input"), "description", "command"));
            case "SubagentStop" ->
                report.with(CodexRollout.readUsageIfAny(AgentPayloads.text(payload, "agent_transcript_path")));
            case "Stop" -> report.with(Kind.ANSWER, AgentPayloads.text(payload, "last_assistant_message"));
            case "Interrupt" -> subagent ? report : report.with(Kind.ANSWER, null);
            default -> report;
        };
    }

    @Override
    public List<ReplyUsage> readUsage(Path transcript) throws IOException {
        return CodexRollout.readUsage(transcript);
    }

    private static HookReport toolCall(HookReport report, JsonNode payload, @Nullable String transcript) {

        // The payload has no exit status.
        JsonNode outcome = CodexRollout.outcome(transcript, AgentPayloads.text(payload, "tool_use_id"));
        return TOOLS.report(
                report,
                payload,
                outcome.path("completed_at_ms").asLong()
                        - outcome.path("started_at_ms").asLong(),
                outcome.at("/item/exit_code").asInt() == 0
                        && !outcome.at("/item/status").asText().equals("failed"));
    }

    /**
     * Defines and trusts the hooks. Codex silently skips a hook unless the hash of its definition, with sorted keys, is
     * listed as trusted.
     */
    private static List<String> hookSettings(String command) {
        String quoted = Json.mapper().getNodeFactory().textNode(command).toString();
        List<String> settings = new ArrayList<>();
        StringJoiner trust = new StringJoiner(",", "hooks.state={", "}");
        JsonNode hooks = Json.read(HookTemplates.fill("codex/hooks.json", Map.of()), JsonNode.class)
                .path("hooks");
        for (String event : hooks.propertyStream().map(Map.Entry::getKey).toList()) {
            String key = event.replaceAll("(?<=.)([A-Z])", "_$1").toLowerCase(Locale.ROOT);
            int timeout = hooks.path(event).at("/0/hooks/0/timeout").asInt(DEFAULT_HOOK_SECONDS);
            String definition =
                    "{\"event_name\":\"%s\",\"hooks\":[{\"async\":false,\"command\":%s,\"timeout\":%d,\"type\":\"command\"}]}"
                            .formatted(key, quoted, timeout);
            settings.addAll(List.of(
                    "-c",
                    "hooks.%s=[{hooks=[{type=\"command\",command=%s,timeout=%d}]}]".formatted(event, quoted, timeout)));
            trust.add("\"/<session-flags>/config.toml:%s:0:0\"={trusted_hash=\"sha256:%s\"}"
                    .formatted(key, Ids.sha256(definition)));
        }
        settings.addAll(List.of("-c", trust.toString()));
        return settings;
    }
}
