package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Set this repository up, so that typing an agent's name starts an attempt.",
            "Runs 'git init' if need be, and wraps the agents on PATH. Asks before it changes a tracked file or an agent's own settings."
        })
public final class InitCommand extends AitCommand {
    @Option(
            names = "--adapter",
            paramLabel = "ADAPTER",
            order = 1,
            description = "Wrap only this agent, installed or not. Repeatable.")
    private List<String> adapters = new ArrayList<>();

    @Option(names = "--shell", order = 2, description = "Print only the line that puts the wrappers on PATH, for eval.")
    private boolean shell;

    @Override
    protected void run(Invocation call) {
        SetupSteps.report(call, SetupSteps.init(call, List.copyOf(adapters)), shell);
    }
}
