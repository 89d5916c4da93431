package dev.ait.cli.command.attempt.intent;

import dev.ait.daemon.attempt.IntentService;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentDetail;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Give an intent up.",
            "Its attempts keep their worktrees, but can no longer be committed or promoted."
        })
public final class IntentAbandonCommand extends OneIntentCommand {
    @Override
    protected IntentDetail apply(IntentService intents, Intent intent) {
        return intents.abandon(intent);
    }
}
