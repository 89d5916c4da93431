package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = {"Check one agent's program, wrapper and hooks.", "Exits with 1 if there is a problem."})
public final class AdapterDoctorCommand extends AitCommand {
    @Parameters(paramLabel = "ADAPTER", description = "As 'ait adapter list' names it.")
    private String name = "";

    @Override
    protected void run(Invocation call) {
        SetupSteps.diagnose(call, name);
    }
}
