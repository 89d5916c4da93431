package dev.ait.cli.command.attempt.intent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.schema.result.IntentCreated;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Record something that is to be done.")
public final class IntentNewCommand extends AitCommand {
    @Parameters(paramLabel = "TITLE", description = "A few words.")
    private String title = "";

    @Option(names = "--description", paramLabel = "TEXT", order = 1, description = "More about it.")
    private @Nullable String description;

    @Option(names = "--kind", paramLabel = "KIND", order = 2, description = "A label, such as bugfix.")
    private @Nullable String kind;

    @Option(names = "--tag", paramLabel = "TAG", order = 3, description = "A tag; may be repeated.")
    private List<String> tags = new ArrayList<>();

    @Override
    protected void run(Invocation call) {
        IntentCreated created =
                call.services().intents.create(call.caller(), new IntentService.Draft(title, description, kind, tags));
        call.print(created, () -> {
            call.console().line(created.intentId());
            call.hint("to work on it: ait attempt new " + created.intentId());
        });
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
