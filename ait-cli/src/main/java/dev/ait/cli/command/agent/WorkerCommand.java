package dev.ait.cli.command.agent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.JavaProgram;
import dev.ait.schema.wire.Reply;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Work for the ait on another machine, over stdin and stdout.",
            "It is what the command of a host must start. It needs no repository, and ends when its stdin closes."
        })
public final class WorkerCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        call.endWith(new Reply.Exec(JavaProgram.of(call.caller(), "dev.ait.cli.WorkerMain", call.launcher())));
    }

    @Override
    protected boolean runsUnattended() {
        return true;
    }
}
