package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.PageOptions;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.cli.render.ValueText;
import dev.ait.schema.result.HistoryEntry;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "List the operations that 'ait undo' can reverse.")
public final class HistoryCommand extends AitCommand {
    @Mixin
    private PageOptions paging;

    @Override
    protected void run(Invocation call) {
        List<HistoryEntry> entries = call.services().undoer.history(paging.page());
        call.print(entries, () -> {
            Table table = new Table("OP", "AGE", "STATE", "WHAT");
            entries.forEach(entry -> table.row(
                    StyledText.bold(String.valueOf(entry.number())),
                    ValueText.age(entry.at()),
                    entry.undoneBy() == null ? "done" : StyledText.dim("undone by " + entry.undoneBy()),
                    entry.summary()));
            if (entries.isEmpty()) {
                call.console().note("no operations");
            } else {
                table.print(call.console());
            }
        });
    }
}
