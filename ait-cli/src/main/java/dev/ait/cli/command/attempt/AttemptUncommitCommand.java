package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.Styled;
import dev.ait.cli.render.Words;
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
                Styled.bold(after.attempt().name()),
                " is at ",
                Words.shortOid(after.attempt().headOid()),
                ", with the last commit's changes staged");
    }
}
