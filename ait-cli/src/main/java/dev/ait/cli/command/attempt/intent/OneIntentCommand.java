package dev.ait.cli.command.attempt.intent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.ListTables;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentDetail;
import picocli.CommandLine.Parameters;

/** Base class of the commands that act on one intent and then print it. */
abstract class OneIntentCommand extends AitCommand {
    @Parameters(paramLabel = "INTENT", description = "An id, part of one, or the name of one of its attempts.")
    private String selector = "";

    protected abstract IntentDetail apply(IntentService intents, Intent intent);

    @Override
    protected final void run(Invocation call) {
        IntentService intents = call.services().intents;
        IntentDetail detail = apply(intents, intents.find(selector));
        call.print(detail, () -> ListTables.intent(call.console(), detail));
    }
}
