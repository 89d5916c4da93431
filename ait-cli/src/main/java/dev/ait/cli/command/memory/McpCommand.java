package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.mcp.McpServer;
import dev.ait.daemon.base.JavaProgram;
import dev.ait.schema.wire.Reply;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Serve memory, blame and conflicts to an agent over MCP, on stdin and stdout.",
            "For Claude Code: claude mcp add ait -- ait mcp"
        })
public final class McpCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        // Sets the repository up, so that the server finds a daemon.
        call.services();
        call.endWith(new Reply.Exec(JavaProgram.of(call.caller(), McpServer.class.getName(), call.launcher())));
    }

    @Override
    protected boolean runsUnattended() {
        return true;
    }
}
