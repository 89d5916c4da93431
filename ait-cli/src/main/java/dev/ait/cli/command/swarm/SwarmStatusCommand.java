package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.schema.result.Swarm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show a swarm's subtasks, reviews, ranking and merge queue.")
public final class SwarmStatusCommand extends OneSwarmCommand {
    @Option(
            names = {"-w", "--watch"},
            description = "Follow it to its end; status 1 unless it succeeded.")
    private boolean watch;

    @Override
    protected void run(Invocation call, SwarmServices services, Swarm swarm) {
        if (watch) {
            SwarmWatch.followToEnd(call, swarm.id());
        } else {
            SwarmWatch.show(call, swarm);
        }
    }
}
