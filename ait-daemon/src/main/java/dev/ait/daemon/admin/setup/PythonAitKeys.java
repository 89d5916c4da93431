package dev.ait.daemon.admin.setup;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import dev.ait.schema.result.AdapterInfo;
import dev.ait.schema.result.AgentStatus;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.Finding;
import dev.ait.schema.result.InitResult;
import dev.ait.schema.result.MemoryLint;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Adds to the results of the set-up commands the keys that the Python ait's had, so that scripts written for it keep
 * working. A key that ait has itself is never replaced. See docs/migrating.md.
 */
public final class PythonAitKeys {
    /** The agent that the Python ait reports on if none is named. */
    private static final String DEFAULT_ADAPTER = "claude-code";

    private final Optional<RepoLayout> layout;
    private final Caller caller;

    public PythonAitKeys(Optional<RepoLayout> layout, Caller caller) {
        this.layout = layout;
        this.caller = caller;
    }

    public static ObjectNode adapter(Adapter adapter, AdapterInfo info) {
        String command = info.binaries().stream().findFirst().orElse("");
        ObjectNode keys = Json.object()
                .put("command_name", command)
                .put("default_with_context", adapter.isAgent())
                .put("description", "ait records its " + (info.nativeHooks() ? "tool calls" : "output"))
                .put(
                        "setup_hint",
                        command.isEmpty()
                                ? "ait run --adapter %s -- COMMAND".formatted(info.name())
                                : "ait init --adapter " + info.name());
        keys.putObject("env").put("AIT_ADAPTER", info.name());
        return merged(info, keys);
    }

    /** {@code lint} is that of the memory, if the repository has one. */
    public ObjectNode status(Diagnosis diagnosis, Optional<MemoryLint> lint, List<String> importedSources) {
        ObjectNode result = doctor(diagnosis);
        ObjectNode keys = agent(subject(diagnosis));
        ObjectNode memory = keys.putObject("memory").put("initialized", lint.isPresent());
        importedSources.forEach(memory.putArray("imported_sources")::add);
        ObjectNode health = health(lint.orElse(new MemoryLint(0, 0, 0, List.of(), List.of())));
        memory.put("health", lint.isPresent() ? health.path("status").asText() : "uninitialized");
        health.remove("status");
        health.properties().forEach(count -> memory.set("lint_" + count.getKey(), count.getValue()));
        keys.remove("ok");
        return result.setAll(keys);
    }

    public ObjectNode doctor(Diagnosis diagnosis) {
        Adapter adapter = known().get(subject(diagnosis).adapter());
        ObjectNode keys = Json.object();
        keys.set("adapter", adapter(adapter, InstalledAgents.describe(caller, adapter)));
        keys.set("installation", installation(diagnosis));
        ObjectNode result = merged(diagnosis, keys);
        for (int i = 0; i < diagnosis.agents().size(); i++) {
            AgentStatus agent = diagnosis.agents().get(i);
            result.withArrayProperty("agents").set(i, merged(agent, agent(agent)));
        }
        for (int i = 0; i < diagnosis.checks().size(); i++) {
            ((ObjectNode) result.path("checks").get(i))
                    .put("ok", diagnosis.checks().get(i).level() != Finding.Level.PROBLEM);
        }
        return result;
    }

    public ObjectNode init(InitResult result, boolean madeRepository, MemoryServices.SetUp memory) {
        ObjectNode keys =
                Json.object().put("git_initialized", madeRepository).put("shell_snippet", result.activation());
        ArrayNode installed = keys.putArray("installed_adapters");
        ArrayNode ready = keys.putArray("ready_adapters");
        ArrayNode skipped = keys.putArray("skipped_adapters");
        ArrayNode status = keys.putArray("status");
        for (AgentStatus agent : everyAgent()) {
            if (agent.wrapper() == null) {
                skipped.addObject()
                        .put("name", agent.adapter())
                        .put("ok", false)
                        .put("detail", message(agent));
            } else {
                installed.add(agent.adapter());
                status.add(agent(agent));
            }
            if (agent.state() == AgentStatus.State.READY) {
                ready.add(agent.adapter());
            }
        }
        keys.set("memory_import", tree(memory.imported()));
        keys.set("memory_policy", Json.mapper().valueToTree(memory.policy()));
        return merged(result, keys);
    }

    /** {@code init} and {@code before} are the results of {@link #init} and of an earlier {@link #agents}. */
    public ObjectNode repair(Diagnosis diagnosis, ObjectNode init, ArrayNode before, Optional<MemoryLint> lint) {
        ObjectNode keys = init.deepCopy().without(List.of("wrappers", "active", "activation"));
        keys.set("before", before);
        keys.set("after", agents());
        keys.set("memory_lint", lint.map(PythonAitKeys::tree).orElse(null));
        keys.set("memory_health", lint.map(PythonAitKeys::health).orElse(null));
        return merged(doctor(diagnosis), keys);
    }

    /** The present state of every agent. */
    public ArrayNode agents() {
        ArrayNode all = Json.mapper().createArrayNode();
        everyAgent().forEach(agent -> all.add(agent(agent)));
        return all;
    }

    private ObjectNode agent(AgentStatus agent) {
        boolean ready = agent.state() == AgentStatus.State.READY;
        ObjectNode keys = Json.object()
                .put("adapter", agent.adapter())
                .put("ok", ready)
                .put("git_repo", layout.isPresent())
                .put("wrapper_installed", agent.wrapper() != null && agent.state() != AgentStatus.State.DAMAGED_WRAPPER)
                .put(
                        "path_wrapper_active",
                        agent.wrapper() != null
                                && agent.activeBinary() != null
                                && InstalledAgents.isSame(Path.of(agent.wrapper()), Path.of(agent.activeBinary())))
                .put("real_agent_binary", agent.realBinary() != null)
                .put(
                        "real_claude_binary",
                        agent.realBinary() != null && agent.adapter().equals(DEFAULT_ADAPTER))
                .put("direnv_available", caller.onPath("direnv").findAny().isPresent())
                .put(
                        "direnv_loaded",
                        layout.isPresent()
                                && caller.variable("DIRENV_DIR")
                                        .equals(Optional.of("-" + layout.get().root())))
                .put("agent_cli_ready", ready)
                .put("agent_cli_message", message(agent));
        nextSteps(agent).forEach(keys.putArray("next_steps")::add);
        return keys;
    }

    private static String message(AgentStatus agent) {
        return switch (agent.state()) {
            case READY -> "ready: run " + agent.command();
            case NOT_INSTALLED, MISSING_BINARY -> "not ready: %s is not on PATH".formatted(agent.command());
            case NOT_WRAPPED -> "not ready: %s has no wrapper".formatted(agent.command());
            case DAMAGED_WRAPPER -> "not ready: the wrapper of %s is damaged".formatted(agent.command());
            case INACTIVE_PATH -> "not ready in this shell: the wrappers do not come first on PATH";
        };
    }

    private static List<String> nextSteps(AgentStatus agent) {
        return switch (agent.state()) {
            case READY, MISSING_BINARY -> List.of();
            case NOT_INSTALLED, NOT_WRAPPED -> List.of("ait init --adapter " + agent.adapter());
            case DAMAGED_WRAPPER -> List.of("ait repair");
            case INACTIVE_PATH -> List.of("eval \"$(ait init --shell)\"");
        };
    }

    private ObjectNode installation(Diagnosis diagnosis) {
        List<Finding> findings = diagnosis.checks().stream()
                .filter(check -> check.name().equals("ait"))
                .toList();
        ObjectNode keys = Json.object()
                .put("current_version", diagnosis.version())
                .put("active_path", diagnosis.aitPaths().stream().findFirst().orElse(""))
                .put("executable_path", caller.user().launcher().get(0))
                .put("conflict", findings.stream().anyMatch(check -> check.level() == Finding.Level.PROBLEM));
        findings.stream().map(Finding::fix).filter(Objects::nonNull).forEach(keys.putArray("next_steps")::add);
        return keys;
    }

    private static ObjectNode health(MemoryLint lint) {
        ObjectNode health =
                Json.object().put("status", "ok").put("checked", lint.checked()).put("issue_count", lint.issueCount());
        for (String severity : List.of("info", "warning", "error")) {
            long count = lint.issues().stream()
                    .filter(issue -> issue.severity().equals(severity))
                    .count();
            health.put(severity + "_count", count);
            if (count > 0) {
                health.put("status", severity);
            }
        }
        return health;
    }

    /** The agent that the keys at the top describe: Claude Code if it was examined, and otherwise the first that was. */
    private AgentStatus subject(Diagnosis diagnosis) {
        return Stream.concat(
                        diagnosis.agents().stream()
                                .filter(agent -> agent.adapter().equals(DEFAULT_ADAPTER)),
                        diagnosis.agents().stream())
                .findFirst()
                .orElseGet(() -> statusOf(new Adapters().get(DEFAULT_ADAPTER)));
    }

    private List<AgentStatus> everyAgent() {
        return known().all().stream()
                .filter(adapter -> !adapter.binaries().isEmpty())
                .map(this::statusOf)
                .toList();
    }

    private AgentStatus statusOf(Adapter adapter) {
        String binary = InstalledAgents.binariesInUse(layout, caller, adapter).stream()
                .findFirst()
                .orElse(adapter.binaries().get(0));
        return InstalledAgents.status(layout, caller, adapter, binary);
    }

    /** The command itself reports what is wrong with the settings. */
    private Adapters known() {
        try {
            return new Adapters()
                    .withWrappable(Config.load(layout, new Caller(caller.cwd(), caller.env(), UserChannel.NONE)));
        } catch (AitException broken) {
            return new Adapters();
        }
    }

    private static ObjectNode merged(Object own, ObjectNode keys) {
        ObjectNode result = tree(own);
        keys.properties().forEach(key -> result.putIfAbsent(key.getKey(), key.getValue()));
        return result;
    }

    private static ObjectNode tree(Object record) {
        return Json.mapper().valueToTree(record);
    }
}
