package dev.ait.cli.command.attempt.intent;

import dev.ait.daemon.attempt.IntentService;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentDetail;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Give an intent up in favour of another.")
public final class IntentSupersedeCommand extends OneIntentCommand {
    @Option(
            names = "--by",
            required = true,
            paramLabel = "INTENT",
            description = "Required: the intent that takes its place.")
    private String by = "";

    @Override
    protected IntentDetail apply(IntentService intents, Intent intent) {
        return intents.supersede(intent, intents.find(by));
    }
}
