package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.memory.RecallService;
import dev.ait.schema.result.Briefing;
import dev.ait.schema.result.MemoryRecall;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Show what an agent would be told for a task, and what is held back.")
public final class MemoryRecallCommand extends AitCommand {
    @Mixin
    private MemoryQueryOptions query;

    @Option(names = "--include-unhealthy", order = 10, description = "Also recall notes that lint objects to.")
    private boolean includeUnhealthy;

    @Option(names = "--limit", paramLabel = "N", order = 11, description = "At most N notes. Default: 6.")
    private int limit = RecallService.LIMIT;

    @Option(
            names = "--budget-chars",
            paramLabel = "N",
            order = 12,
            description = "At most N characters. Default: 4000.")
    private int budgetChars = RecallService.BUDGET_CHARS;

    @Override
    protected void run(Invocation call) {
        List<String> parts =
                query.sources(call).stream().map(Briefing.Source::value).toList();
        MemoryRecall recall = call.services()
                .memory
                .recall
                .recall(call.caller(), parts, new RecallService.Limits(limit, budgetChars, includeUnhealthy));
        call.print(recall, () -> {
            MemoryView.markdown(call.console(), recall.text());
            if (recall.selected().isEmpty()) {
                call.console().note("nothing to recall");
            }
            recall.skipped()
                    .forEach(skipped ->
                            call.console().note(StyledText.dim("skipped " + skipped.id() + ": " + skipped.reason())));
        });
    }
}
