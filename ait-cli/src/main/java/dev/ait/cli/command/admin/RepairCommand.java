package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "Another spelling of 'ait doctor --fix'.")
public final class RepairCommand extends AitCommand {
    @Parameters(paramLabel = "AGENT", arity = "0..1", description = "Look only at this agent.")
    private @Nullable String agent;

    @Override
    protected void run(Invocation call) {
        SetupSteps.repair(call, agent, false);
    }
}
