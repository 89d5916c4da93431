package dev.ait.cli.command.agent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What the launcher of a detached run calls to learn its program.")
public final class TakeRunCommand extends AitCommand {
    @Parameters(paramLabel = "RUN")
    private String runId = "";

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        FinishRunCommand.handToLauncher(call, call.services().swarm.detached.take(runId));
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }

    @Override
    protected boolean runsUnattended() {
        return true;
    }
}
