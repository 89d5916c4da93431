package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.memory.MemoryGraphService;
import dev.ait.schema.result.MemoryGraph;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Write graph.json and REPORT.md to .ait/brain.",
            "From then on they are kept up to date in the background."
        })
public final class MemoryGraphBuildCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        MemoryGraphService graphs = call.services().memory.graphs;
        MemoryGraph graph = graphs.build(call.caller());
        call.print(
                graph,
                () -> call.console()
                        .line(
                                "Wrote ",
                                Texts.count(graph.nodes().size(), "node"),
                                " and ",
                                Texts.count(graph.edges().size(), "edge"),
                                " to ",
                                ValueText.path(
                                        call.caller().cwd(), graphs.directory().toString())));
    }
}
