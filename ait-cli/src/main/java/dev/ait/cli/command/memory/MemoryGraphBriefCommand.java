package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.MemoryView;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.memory.RecallService;
import dev.ait.schema.result.Briefing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Write a briefing for a task from the graph.")
public final class MemoryGraphBriefCommand extends AitCommand {
    @Mixin
    private MemoryQueryOptions query;

    @Option(
            names = "--explain",
            order = 10,
            description = "Show what the query was made from, and each result's score.")
    private boolean explain;

    @Option(names = "--limit", paramLabel = "N", order = 11, description = "At most N nodes. Default: 6.")
    private int limit = RecallService.LIMIT;

    @Option(
            names = "--budget-chars",
            paramLabel = "N",
            order = 12,
            description = "At most N characters. Default: 5000.")
    private int budgetChars = 5000;

    @Override
    protected void run(Invocation call) {
        Briefing briefing = call.services().memory.graphs.brief(call.caller(), query.sources(call), limit, budgetChars);
        call.print(briefing, () -> {
            Console console = call.console();
            MemoryView.markdown(console, briefing.text());
            if (explain) {
                console.line("\n", StyledText.bold("## Why"));
                briefing.sources()
                        .forEach(source -> console.line("- query from ", source.source(), ": ", source.value()));
                briefing.results()
                        .forEach(match -> console.line(
                                "- score ",
                                match.score(),
                                ": ",
                                match.node().kind(),
                                " ",
                                match.node().title()));
            }
        });
    }
}
