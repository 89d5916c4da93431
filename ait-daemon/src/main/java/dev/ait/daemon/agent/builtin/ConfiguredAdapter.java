package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.base.Caller;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An agent that is defined only by {@code [agents.NAME]}. It has no hooks, so its output is the evidence.
 *
 * @param configuredCommand empty, except where the agent is to be wrapped
 */
record ConfiguredAdapter(String name, List<String> configuredCommand) implements Adapter {
    /** The names that can be a command. ait cannot work without the programs that are excluded. */
    private static final Pattern COMMAND_NAME = Pattern.compile("(?!(ait|git|sh)$)[A-Za-z0-9][\\w.-]*");

    private static final AgentArguments.Grammar GRAMMAR = AgentArguments.Grammar.of("", "--help --version", "", "");

    @Override
    public List<String> binaries() {
        return configuredCommand.isEmpty() || !COMMAND_NAME.matcher(name).matches() ? List.of() : List.of(name);
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return configuredCommand.isEmpty() ? AgentArguments.Grammar.NONE : GRAMMAR;
    }

    /** Takes the longest word that is not part of the configured command for the prompt. */
    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        return new ParsedCommandLine(arguments)
                .prompted(arguments.words().stream()
                        .filter(word -> !configuredCommand.isEmpty() && !configuredCommand.contains(word))
                        .max(Comparator.comparingInt(String::length)));
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return Optional.of(AgentHome.NONE);
    }
}
