package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.schema.result.MemoryPolicyInit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Write the default policy to .ait/memory-policy.json.")
public final class MemoryPolicyInitCommand extends AitCommand {
    @Option(names = "--force", order = 1, description = "Replace the policy that is there.")
    private boolean force;

    @Override
    protected void run(Invocation call) {
        MemoryPolicyInit result = MemoryRules.init(call.services().repo.layout(), force);
        call.print(
                result,
                () -> call.console()
                        .line(
                                result.created() ? "Wrote " : "Kept ",
                                ValueText.path(call.caller().cwd(), result.path())));
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
