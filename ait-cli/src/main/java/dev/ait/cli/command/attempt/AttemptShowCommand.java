package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.AttemptView;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import picocli.CommandLine.Command;

@Command(description = "Show an attempt: its state, evidence, commits and files.")
public final class AttemptShowCommand extends OneAttemptCommand {
    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        AttemptDetail detail = services.reader.show(call.caller(), attempt);
        call.print(detail, () -> AttemptView.print(call.console(), call.caller().cwd(), detail));
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
