package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Check the installation, the settings and the wrappers, and say what to type.",
            "Exits with 1 if there is a problem."
        })
public final class DoctorCommand extends AitCommand {
    @Parameters(paramLabel = "AGENT", arity = "0..1", description = "Look only at this agent.")
    private @Nullable String agent;

    @Option(
            names = "--fix",
            description =
                    "Repair what ait can. When piped, print only the line that puts the wrappers on PATH, for eval.")
    private boolean fix;

    @Override
    protected void run(Invocation call) {
        if (fix) {
            SetupSteps.repair(call, agent, !call.console().terminal().stdout());
        } else {
            SetupSteps.diagnose(call, agent);
        }
    }
}
