package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What an agent's hook calls to have a worktree made or removed.")
public final class AgentWorktreeCommand extends AitCommand {
    @Parameters(index = "0", paramLabel = "ADAPTER")
    private String adapter = "";

    @Parameters(index = "1", paramLabel = "PAYLOAD")
    private String payload = "";

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        services.sideAttempts
                .handleWorktreeHook(call.caller(), services.adapters.get(adapter), payload)
                .ifPresent(attempt -> call.console().write(attempt.workspaceRef() + "\n"));
    }
}
