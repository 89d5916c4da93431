package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import picocli.CommandLine.Command;

@Command(description = "End an attempt's agent and all that it started. Its work is kept.")
public final class AttemptKillCommand extends OneAttemptCommand {
    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        services.killer.kill(call.caller(), attempt);
        AttemptDetail after = services.reader.detail(attempt.id());
        call.print(
                after, () -> call.console().line("Ended ", attempt.agentId(), " in ", StyledText.bold(attempt.name())));
        call.hint("to go on with it: ait attempt resume " + attempt.name());
    }
}
