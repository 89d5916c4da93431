package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.schema.result.GraphMatch;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Find nodes, and show what they are tied to.")
public final class MemoryGraphQueryCommand extends AitCommand {
    @Parameters(arity = "1..*", paramLabel = "WORDS", description = "Plain text.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--limit", paramLabel = "N", order = 1, description = "At most N nodes. Default: 8.")
    private int limit = 8;

    @Override
    protected void run(Invocation call) {
        List<GraphMatch> matches = call.services().memory.graphs.query(call.caller(), String.join(" ", words), limit);
        call.print(matches, () -> MemoryView.matches(call.console(), matches));
    }
}
