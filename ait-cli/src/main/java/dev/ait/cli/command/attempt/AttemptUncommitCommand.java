package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.result.AttemptDetail;
import picocli.CommandLine.Command;

@Command(description = "Take an attempt's last commit back, and keep its changes.")
public final class AttemptUncommitCommand extends AttemptChangeCommand {
    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        services.squasher.uncommit(caller, attemptId);
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        console.line(
                StyledText.bold(after.attempt().name()),
                " is at ",
                ValueText.shortOid(after.attempt().headOid()),
                ", with the last commit's changes staged");
    }
}
