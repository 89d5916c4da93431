package dev.ait.cli.command.swarm;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.schema.result.Swarm;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** Base class of the commands that act on one swarm. */
public abstract class OneSwarmCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "SWARM",
            description = "A name, an id or part of one. Default: the newest swarm or review.")
    private @Nullable String selector;

    protected abstract void run(Invocation call, SwarmServices services, Swarm swarm);

    @Override
    protected final void run(Invocation call) {
        Services services = call.services();
        run(call, services.swarm, services.swarms.find(selector));
    }
}
