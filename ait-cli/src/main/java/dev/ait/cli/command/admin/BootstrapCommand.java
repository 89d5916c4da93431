package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "Another spelling of 'ait init'.")
public final class BootstrapCommand extends AitCommand {
    @Parameters(paramLabel = "AGENT", arity = "0..1", description = "Wrap only this agent.")
    private @Nullable String agent;

    @Option(names = "--adapter", paramLabel = "ADAPTER", order = 1, description = "The same as AGENT. Repeatable.")
    private List<String> adapters = new ArrayList<>();

    @Option(names = "--shell", order = 2, description = "Print only the line that puts the wrappers on PATH, for eval.")
    private boolean shell;

    @Option(names = "--check", order = 3, description = "Change nothing, and report as 'ait doctor' does.")
    private boolean check;

    @Override
    protected void run(Invocation call) {
        List<String> agents =
                Stream.concat(Stream.ofNullable(agent), adapters.stream()).toList();
        if (check) {
            SetupSteps.diagnose(call, agents.size() == 1 ? agents.get(0) : null);
        } else {
            SetupSteps.report(call, SetupSteps.init(call, agents), shell);
        }
    }
}
