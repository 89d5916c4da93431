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
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.HookTemplates;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** OpenCode. A plug-in, named in the environment, turns its events into hook payloads. */
final class OpenCodeAdapter implements Adapter {
    private static final String CONFIG = "OPENCODE_CONFIG_CONTENT";
    private static final ToolCategories TOOLS =
            new ToolCategories("read glob grep list", "edit multiedit write apply_patch", "bash");

    private static final AgentArguments.Grammar GRAMMAR =
            AgentArguments.Grammar.of("""
            completion acp mcp attach debug providers auth agent upgrade uninstall serve web models stats export import
            github session plugin plug db""", "-h --help -v --version --attach", """
            --log-level --port --hostname --mdns-domain -m --model -s --session --prompt --agent --replay-limit
            --command --format --title -p --password -u --username --dir --variant""", "--cors -f --file");

    @Override
    public String name() {
        return "opencode";
    }

    @Override
    public List<String> binaries() {
        return List.of("opencode");
    }

    @Override
    public boolean hasHooks() {
        return true;
    }

    @Override
    public Optional<UnwrappedSupport> unwrappedSupport() {
        return Optional.of(new SettingsFileSupport(
                this,
                ".opencode/plugins/ait.js",
                caller -> SettingsFileSupport.directory(caller, "XDG_CONFIG_HOME", ".config")
                        .map(home -> home.resolve("opencode")),
                this::plugIn,
                null));
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return SettingsFileSupport.directory(caller, "XDG_CONFIG_HOME", ".config")
                .flatMap(config -> SettingsFileSupport.directory(caller, "XDG_DATA_HOME", ".local/share")
                        .map(data -> new AgentHome(
                                AgentHome.below(
                                        config.resolve("opencode"),
                                        "opencode.json opencode.jsonc config.json tui.json AGENTS.md agent agents command commands"
                                                + " plugin plugins skill skills tool tools themes node_modules"),
                                AgentHome.below(config.resolve("opencode"), "package.json package-lock.json"),
                                List.of(data.resolve("opencode/auth.json")),
                                Optional.of(data.resolve("opencode")))));
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        List<String> words = arguments.words();
        ParsedCommandLine parsed = new ParsedCommandLine(arguments)
                .in(namesProject(arguments) ? arguments.word(0) : arguments.value("--dir"))
                .prompted(
                        arguments.wordIs(0, "run")
                                ? Optional.of(String.join(" ", words.subList(1, words.size())))
                                : arguments.value("--prompt"));
        return parsed.resuming(arguments
                .value("-s", "--session")
                .<ParsedCommandLine.Resume>map(ParsedCommandLine.Resume.Anchored::new)
                .orElse(arguments.has("-c", "--continue") ? new ParsedCommandLine.Resume.Latest() : null));
    }

    @Override
    public Optional<List<String>> command(AgentTask task) {
        AgentTask.Line line = task.line("opencode")
                .unattended("run")
                .option("--session", task.sessionId())
                .modelAndFlags();
        return task.interactive() ? line.option("--prompt", task.prompt()).end() : line.end(task.prompt());
    }

    @Override
    public void prepare(AgentLaunch launch) {
        launch.redirect(namesProject(launch.arguments()) ? AgentArguments.Part::isWord : part -> part.is("--dir"));
        Optional<ObjectNode> given =
                AgentPayloads.lenientObject(launch.variable(CONFIG).orElse("{}"));
        if (given.isEmpty()) {
            launch.caller().user().warn(CONFIG + " is not a JSON object, so OpenCode's tool calls are not recorded");
            return;
        }
        ObjectNode config = given.get();
        add(
                config,
                "plugin",
                Optional.of(launch.publish("opencode/ait.js", "ait.js").toUri().toString()));
        add(config, "instructions", launch.context().map(Path::toString));
        launch.setVariable(CONFIG, Json.compact(config));
    }

    @Override
    public HookReport readHook(JsonNode payload) {
        boolean subagent = payload.path("subagent").asBoolean();
        String event = payload.path("event").asText();
        String model = AgentPayloads.text(payload, "model");
        HookReport report = subagent
                ? HookReport.EMPTY
                : HookReport.of(AgentPayloads.text(payload, "session_id"), null, event.equals("prompt") ? model : null);
        String text = AgentPayloads.text(payload, "text");
        return switch (event) {
            case "session" -> subagent ? report : report.with(Kind.SESSION, "startup");
            case "prompt" -> subagent ? report : report.with(Kind.PROMPT, unquoted(requireNonNullElse(text, "")));
            case "answer" -> subagent ? report : report.with(Kind.ANSWER, text);
            case "waiting" -> report.with(Kind.WAITING, text);
            case "reply" -> report.with(List.of(usage(payload, model)));
            case "before" ->
                TOOLS.starting(
                        report,
                        payload.path("tool").asText("unknown"),
                        AgentPayloads.text(payload, "call_id"),
                        payload.path("input"));
            case "tool" ->
                TOOLS.report(
                        report,
                        payload.path("tool").asText("unknown"),
                        AgentPayloads.text(payload, "call_id"),
                        payload.path("input"),
                        payload.at("/time/end").asLong()
                                - payload.at("/time/start").asLong(),
                        payload.path("status").asText().equals("completed")
                                && payload.path("exit").asInt() == 0);
            default -> report;
        };
    }

    /** The text of the plug-in's file, which is ait's alone. It is empty without the hooks. */
    private String plugIn(TextFiles.TextFile file, boolean withHooks) {
        String ours = HookTemplates.withCommand("opencode/ait.js", HookSettings.reportCommand(name()));
        if (!file.text().isBlank() && !file.text().contains("exec ait hook opencode")) {
            throw new AitException(ErrorCode.WOULD_OVERWRITE, file.path() + " is not ait's plug-in")
                    .hint("move it, or choose another file with --target");
        }
        return withHooks ? ours : "";
    }

    private static boolean namesProject(AgentArguments arguments) {
        return !arguments.words().isEmpty() && !arguments.wordIs(0, "run", "pr");
    }

    /** Adds an item to a list in the user's configuration, replacing any that an outer run of ait added. */
    private static void add(ObjectNode config, String list, Optional<String> item) {
        List<JsonNode> others = config.path(list)
                .valueStream()
                .filter(other -> !other.asText().contains("/ait/agents/"))
                .toList();
        item.ifPresent(config.putArray(list).addAll(others)::add);
    }

    /** {@code opencode run} quotes an argument that has spaces. */
    private static String unquoted(String prompt) {
        String inner =
                prompt.length() > 2 ? prompt.substring(1, prompt.length() - 1).replace("\\\"", "\"") : "";
        return inner.contains(" ") && prompt.equals('"' + inner.replace("\"", "\\\"") + '"') ? inner : prompt;
    }

    private static ReplyUsage usage(JsonNode reply, @Nullable String model) {
        JsonNode tokens = reply.path("tokens");
        TokenUsage usage = new TokenUsage(
                tokens.path("input").asLong() + tokens.at("/cache/write").asLong(),
                tokens.at("/cache/read").asLong(),
                tokens.path("output").asLong() + tokens.path("reasoning").asLong(),
                AgentPayloads.cost(reply));
        return new ReplyUsage(
                reply.path("id").asText(),
                Instant.ofEpochMilli(reply.at("/time/created").asLong()),
                model,
                usage);
    }
}
