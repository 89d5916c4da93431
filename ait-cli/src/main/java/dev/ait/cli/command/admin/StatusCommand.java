package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.DiagnosisView;
import dev.ait.schema.result.Diagnosis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show whether each agent runs through ait in this shell.")
public final class StatusCommand extends AitCommand {
    @Parameters(paramLabel = "AGENT", arity = "0..1", description = "Only this agent.")
    private @Nullable String agent;

    @Option(names = "--all", description = "Also the agents that are not installed.")
    private boolean all;

    @Override
    protected void run(Invocation call) {
        Diagnosis diagnosis = SetupSteps.examine(call, agent, all);
        call.print(diagnosis, () -> DiagnosisView.summary(call.console(), diagnosis));
    }
}
