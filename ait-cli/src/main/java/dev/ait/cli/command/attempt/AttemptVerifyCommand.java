package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.result.AttemptDetail;
import picocli.CommandLine.Command;

@Command(description = "Check an attempt's record against git, and correct it.")
public final class AttemptVerifyCommand extends AttemptChangeCommand {
    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        services.reader.verify(caller, attemptId);
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        console.line(
                StyledText.bold(after.attempt().name()),
                "  ",
                ValueText.status(after.attempt()),
                "  ",
                String.join("; ", after.outcome().reasons()));
    }
}
