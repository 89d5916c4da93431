package dev.ait.daemon.agent.adapter;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the command lines of agents that ait starts itself, applying the {@code [agents.NAME]} settings. */
public final class AgentCommands {
    /** Set for an agent that ait has started with nobody to answer its questions. */
    public static final String UNATTENDED_VARIABLE = "AIT_UNATTENDED";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(task|model)}");

    private final RepoLayout layout;
    private final CommandApprovals approvals;

    public AgentCommands(RepoLayout layout) {
        this.layout = layout;
        this.approvals = new CommandApprovals(layout);
    }

    /** May ask the user to approve a project's settings, so call it before taking a lock. */
    public AgentCommand compose(
            Caller caller, Adapter adapter, @Nullable String prompt, @Nullable String sessionId, boolean interactive) {
        return compose(caller, adapter, prompt, sessionId, interactive, List.of());
    }

    /** The agent may run the {@code allowed} shell lines unasked, unless the user has replaced its command. */
    public AgentCommand compose(
            Caller caller,
            Adapter adapter,
            @Nullable String prompt,
            @Nullable String sessionId,
            boolean attended,
            List<String> allowed) {
        boolean hosted = !HostPolicy.asked(caller).isEmpty();
        boolean interactive = attended && !hosted;
        Config config = Config.load(layout, caller);
        Setting<List<String>> command = setting(config, ConfigKeys.AGENT_COMMAND, adapter);
        Setting<List<String>> flags = setting(config, ConfigKeys.AGENT_FLAGS, adapter);
        Setting<Map<String, String>> env = setting(config, ConfigKeys.AGENT_ENV, adapter);
        String model = setting(config, ConfigKeys.AGENT_MODEL, adapter).ifSet().orElse(null);
        boolean needsPrompt =
                command.isSet() ? command.value().stream().anyMatch(word -> word.contains("{task}")) : !interactive;
        AgentTask task = new AgentTask(
                prompt,
                sessionId,
                interactive,
                model,
                command.isSet()
                        ? flags.value()
                        : Stream.concat(adapter.allow(allowed).stream(), flags.value().stream())
                                .toList());
        List<String> argv = command.isSet()
                ? fill(command, task)
                : adapter.command(task)
                        .orElseThrow(() -> new AitException(
                                        ErrorCode.USAGE,
                                        "the %s adapter has no command of its own".formatted(adapter.name()))
                                .hint("choose an agent, such as claude-code or codex, or one from [agents.NAME]"));
        if (needsPrompt && (prompt == null || prompt.isBlank())) {
            throw new AitException(
                    ErrorCode.USAGE,
                    "%s needs a prompt%s"
                            .formatted(
                                    adapter.name(),
                                    command.isSet()
                                            ? ""
                                            : hosted
                                                    ? " on a host, where it has no terminal"
                                                    : " when there is no terminal"));
        }
        approvals.requireAll(caller, List.of(command, flags, env));
        Map<String, String> variables = new HashMap<>(env.value());
        if (!interactive) {
            variables.put(UNATTENDED_VARIABLE, "1");
        }
        if (!allowed.isEmpty() && !command.isSet()) {
            variables.put(AllowedCommands.VARIABLE, Json.compact(allowed));
        }
        return new AgentCommand(
                command.isSet() || hosted ? argv : withInstalledBinary(caller, adapter, argv),
                variables,
                prompt,
                model,
                hosted && sessionId != null
                        ? new AgentCommand.Resumption(
                                sessionId,
                                compose(caller, adapter, prompt, null, false, allowed)
                                        .argv())
                        : null);
    }

    /** The table of a built-in agent may be named after its adapter or its usual command. */
    private static <T> Setting<T> setting(Config config, ConfigKey<T> key, Adapter adapter) {
        return Stream.concat(
                        Stream.of(adapter.name()), adapter.binaries().stream().limit(1))
                .map(name -> config.get(key, name))
                .filter(Setting::isSet)
                .findFirst()
                .orElseGet(() -> config.get(key, adapter.name()));
    }

    /** Replaces the placeholders in one pass, so that text in a prompt is never treated as a placeholder. */
    private static List<String> fill(Setting<List<String>> command, AgentTask task) {
        if (command.value().isEmpty()) {
            throw new AitException(
                    ErrorCode.INVALID_INPUT, "%s: %s is empty".formatted(command.source(), command.name()));
        }
        Stream<String> words = command.value().stream()
                .map(word -> PLACEHOLDER
                        .matcher(word)
                        .replaceAll(found -> Matcher.quoteReplacement(
                                found.group(1).equals("task")
                                        ? requireNonNullElse(task.prompt(), "")
                                        : requireModel(command, task))));
        return Stream.concat(words, task.flags().stream()).toList();
    }

    private static String requireModel(Setting<?> command, AgentTask task) {
        if (task.model() == null) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT,
                            "%s: %s has {model}, but no model is set".formatted(command.source(), command.name()))
                    .hint("add 'model' to that table");
        }
        return task.model();
    }

    private static List<String> withInstalledBinary(Caller caller, Adapter adapter, List<String> argv) {
        Path program = adapter.binaries().stream()
                .flatMap(binary -> WrapperScripts.realProgram(caller, binary).stream())
                .filter(adapter::recognises)
                .findFirst()
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, argv.get(0) + " is not on PATH")
                        .hint("install it, or choose another agent"));
        return Stream.concat(Stream.of(program.toString()), argv.stream().skip(1))
                .toList();
    }
}
