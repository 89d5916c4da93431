package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Attempt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** Base class of the commands that act on one attempt. */
public abstract class OneAttemptCommand extends AitCommand {
    static final String SELECTOR =
            "A name, an id or part of one, latest, @ (here) or - (the previous one). Default: the attempt that you are in, else the only open one.";

    @Parameters(index = "0", arity = "0..1", paramLabel = "ATTEMPT", description = OneAttemptCommand.SELECTOR)
    private @Nullable String selector;

    protected abstract void run(Invocation call, Services services, Attempt attempt);

    @Override
    protected final void run(Invocation call) {
        Services services = call.services();
        run(call, services, services.finder.find(call.caller(), selector));
    }
}
