package dev.ait.cli.command.swarm;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.PageOptions;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Swarm;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "List swarms and reviews.")
public final class SwarmListCommand extends AitCommand {
    @Mixin
    private PageOptions paging;

    @Override
    protected void run(Invocation call) {
        List<Swarm> swarms = call.services().swarms.list(paging.page());
        call.print(swarms, () -> {
            if (swarms.isEmpty()) {
                call.console().note("no swarms");
                return;
            }
            Table table = new Table("SWARM", "KIND", "STATE", "DONE", "AGE", "TASK");
            swarms.forEach(swarm -> table.row(
                    StyledText.bold(swarm.name()),
                    swarm.kind().text().replace('_', '-'),
                    swarm.succeeded()
                            ? StyledText.green(swarm.state().text())
                            : swarm.state().text(),
                    swarm.subtasks().stream()
                                    .filter(task -> task.state().hasResult())
                                    .count() + "/" + swarm.subtasks().size(),
                    ValueText.age(swarm.startedAt()),
                    Texts.firstLine(swarm.task())));
            table.print(call.console());
        });
    }
}
