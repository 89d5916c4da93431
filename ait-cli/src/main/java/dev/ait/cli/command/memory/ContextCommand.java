package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Hand an intent to the next agent: what was tried, how it went, and related memory.")
public final class ContextCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "INTENT",
            description = "An id, part of one, or the name of one of its attempts. Default: the current attempt's.")
    private @Nullable String selector;

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        Intent intent = services.intents.find(
                selector != null
                        ? selector
                        : services.finder.find(call.caller(), null).intentId());
        IntentContext context = services.memory.summaries.ofIntent(call.caller(), intent);
        call.print(context, () -> MemoryView.markdown(call.console(), context.text()));
    }
}
