package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The agents that ait knows. */
public final class Adapters {
    private static final Adapter SHELL = new ShellAdapter();

    private final List<Adapter> all;

    /** The built-in ones. */
    public Adapters() {
        this(List.of(
                new ClaudeCodeAdapter(),
                new CodexAdapter(),
                new GeminiAdapter(),
                new OpenCodeAdapter(),
                new AiderAdapter(),
                new CursorAdapter(),
                new CopilotAdapter(),
                SHELL));
    }

    private Adapters(List<Adapter> all) {
        this.all = all;
    }

    /** Returns these adapters plus one for each other agent that has a command in the configuration. */
    public Adapters with(Config config) {
        return with(config, name -> List.of());
    }

    /** As {@link #with}, for wrappers: each configured agent has a command of its own name. */
    public Adapters withWrappable(Config config) {
        return with(config, name -> config.get(ConfigKeys.AGENT_COMMAND, name).value());
    }

    private Adapters with(Config config, Function<String, List<String>> command) {
        Stream<Adapter> configured = config.members(ConfigKeys.AGENT_COMMAND).stream()
                .filter(name -> find(name).isEmpty()
                        && config.get(ConfigKeys.AGENT_COMMAND, name).isSet())
                .map(name -> new ConfiguredAdapter(name, command.apply(name)));
        return new Adapters(Stream.concat(all.stream(), configured).toList());
    }

    public List<Adapter> all() {
        return all;
    }

    /** The adapter for commands that are not a known agent. */
    public Adapter shell() {
        return SHELL;
    }

    /** Finds an adapter by its name or by its usual command. */
    public Optional<Adapter> find(String name) {
        return all.stream()
                .filter(adapter ->
                        adapter.name().equals(name) || adapter.binaries().indexOf(name) == 0)
                .findFirst();
    }

    public Adapter get(String name) {
        return find(name)
                .orElseThrow(() -> new AitException(ErrorCode.USAGE, "there is no adapter '%s'".formatted(name))
                        .hint("choose from %s, or give [agents.NAME] a command in the configuration"
                                .formatted(Texts.some(
                                        all.stream().map(Adapter::name).toList()))));
    }

    /** Chooses the adapter from a program's file name. */
    public Adapter forProgram(Caller caller, String program) {
        String name = program.substring(program.lastIndexOf('/') + 1);
        return all.stream()
                .filter(adapter -> adapter.binaries().contains(name)
                        && WrapperScripts.realProgram(caller, program).stream().allMatch(adapter::recognises))
                .findFirst()
                .orElse(SHELL);
    }
}
