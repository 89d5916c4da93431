package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.schema.result.Swarm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Go on with what was stopped, failed or blocked in a swarm.",
            "Each agent continues from where it was, with your present environment. This also restarts a swarm that has stalled, as after a reboot."
        })
public final class SwarmResumeCommand extends OneSwarmCommand {
    @Option(
            names = {"-d", "--detach"},
            description = "Return at once.")
    private boolean detach;

    @Override
    protected void run(Invocation call, SwarmServices services, Swarm swarm) {
        call.requireLauncher();
        SwarmWatch.follow(call, services.control.resume(call.caller(), swarm), detach);
    }
}
