package dev.ait.cli.command.server;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.repo.AitDirectory;
import picocli.CommandLine.Command;

@Command(description = "Start the daemon, unless it is running.")
public final class DaemonStartCommand extends AitCommand {
    @Override
    protected boolean runsUnattended() {
        return true;
    }

    @Override
    protected void run(Invocation call) {
        AitDirectory.ensure(call.services().repo.layout());
        DaemonStatusCommand.report(call, call.daemon().orElseThrow().status());
    }
}
