package dev.ait.cli.command.attempt.intent;

import dev.ait.daemon.attempt.IntentService;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentDetail;
import picocli.CommandLine.Command;

@Command(description = "Show an intent and its attempts.")
public final class IntentShowCommand extends OneIntentCommand {
    @Override
    protected IntentDetail apply(IntentService intents, Intent intent) {
        return intents.detail(intent.id());
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
