package dev.ait.cli.command.memory;

import dev.ait.cli.core.Invocation;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Briefing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that build a memory query, from typed words or from details of a run. */
final class MemoryQueryOptions {
    @Parameters(arity = "0..*", paramLabel = "WORDS", description = "The task, as plain text.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = "--auto",
            order = 1,
            description = "Add recent failures, busy files and notes' topics to the query.")
    private boolean auto;

    @Option(names = "--agent", paramLabel = "ID", order = 2, description = "Add the agent that is to run.")
    private @Nullable String agent;

    @Option(names = "--kind", paramLabel = "KIND", order = 3, description = "Add the intent's kind.")
    private @Nullable String kind;

    @Option(names = "--description", paramLabel = "TEXT", order = 4, description = "Add the intent's description.")
    private @Nullable String description;

    @Option(names = "--command-text", paramLabel = "TEXT", order = 5, description = "Add the agent's command line.")
    private @Nullable String commandText;

    List<Briefing.Source> sources(Invocation call) {
        List<Briefing.Source> sources = new ArrayList<>();
        add(sources, "intent_title", String.join(" ", words));
        add(sources, "intent_description", description);
        add(sources, "intent_kind", kind);
        add(sources, "command_args", commandText);
        add(sources, "agent", agent);
        if (auto) {
            sources.addAll(call.services().memory.summaries.automaticQuery(call.caller()));
        } else if (sources.isEmpty()) {
            throw new AitException(ErrorCode.USAGE, "there is no query").hint("give some words, or --auto");
        }
        return sources;
    }

    private static void add(List<Briefing.Source> sources, String source, @Nullable String value) {
        if (value != null && !value.isBlank()) {
            sources.add(new Briefing.Source(source, value));
        }
    }
}
