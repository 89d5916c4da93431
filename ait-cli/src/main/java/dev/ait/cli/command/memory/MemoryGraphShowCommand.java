package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.daemon.memory.MemoryGraphService;
import dev.ait.schema.result.MemoryGraph;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show the graph's report.")
public final class MemoryGraphShowCommand extends AitCommand {
    @Option(names = "--budget-chars", paramLabel = "N", order = 1, description = "At most N characters of text.")
    private int budgetChars = Integer.MAX_VALUE;

    @Override
    protected void run(Invocation call) {
        MemoryGraph graph = call.services().memory.graphs.graph(call.caller());
        call.print(graph, () -> MemoryView.markdown(call.console(), MemoryGraphService.report(graph, budgetChars)));
    }
}
