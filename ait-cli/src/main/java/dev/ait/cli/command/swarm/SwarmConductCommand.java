package dev.ait.cli.command.swarm;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.swarm.turn.DetachedLaunchers;
import dev.ait.schema.wire.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What a swarm's keeper calls again and again, until the swarm has ended.")
public final class SwarmConductCommand extends AitCommand {
    @Parameters(paramLabel = "SWARM")
    private String id = "";

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        call.endWith(new Reply.Exit(
                call.services().swarm.scheduler.schedule(call.caller(), id) ? 0 : DetachedLaunchers.AGAIN, null));
    }
}
