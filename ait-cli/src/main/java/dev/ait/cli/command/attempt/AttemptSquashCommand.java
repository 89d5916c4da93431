package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.result.AttemptDetail;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Fold an attempt's commits, and what is pending, into one.")
public final class AttemptSquashCommand extends AttemptChangeCommand {
    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "Default: from commit.message_command, or the title and the commits' subjects.")
    private @Nullable String message;

    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        services.squasher.squash(caller, attemptId, message);
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        console.line(
                StyledText.bold(after.attempt().name()),
                " is one commit, ",
                ValueText.shortOid(after.attempt().headOid()));
    }
}
