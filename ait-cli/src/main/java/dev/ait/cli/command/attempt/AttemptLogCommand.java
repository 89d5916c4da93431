package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.TimelineView;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.TimelineEntry;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show an attempt's timeline: prompts, tool calls, their checkpoints, and commits.")
public final class AttemptLogCommand extends OneAttemptCommand {
    @Option(
            names = {"-p", "--patch"},
            order = 1,
            description = "Show each checkpoint's diff.")
    private boolean patches;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        List<TimelineEntry> entries = services.timeline.of(call.caller(), attempt.id(), patches);
        call.print(entries, () -> TimelineView.print(call.console(), entries));
    }
}
