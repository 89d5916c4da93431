package dev.ait.cli.command.attempt.intent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.PageOptions;
import dev.ait.cli.render.ListTables;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "List intents.")
public final class IntentListCommand extends AitCommand {
    @Option(
            names = "--status",
            paramLabel = "STATUS",
            order = 1,
            description = "open, running, finished, abandoned or superseded.")
    private @Nullable IntentStatus status;

    @Option(names = "--kind", paramLabel = "KIND", order = 2, description = "Only those of this kind.")
    private @Nullable String kind;

    @Option(names = "--tag", paramLabel = "TAG", order = 3, description = "Only those with this tag.")
    private @Nullable String tag;

    @Option(
            names = "--questions",
            order = 5,
            description = "Also show questions that changed nothing. JSON always has them.")
    private boolean questions;

    @Mixin
    private PageOptions paging;

    @Override
    protected void run(Invocation call) {
        Filter filter = Filter.ALL
                .andIfGiven("status", status == null ? null : status.text())
                .andIfGiven("kind", kind)
                .andIfGiven("tags", tag);
        List<Intent> intents = call.services()
                .queries
                .intents(questions || call.wantsJson() ? filter : filter.withoutQuestions(), paging.page());
        call.print(intents, () -> ListTables.intents(call.console(), intents));
    }
}
