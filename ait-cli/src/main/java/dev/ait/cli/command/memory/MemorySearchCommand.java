package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.daemon.memory.search.SearchOrder;
import dev.ait.schema.result.MemoryHit;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Search notes, intents, prompts, files, commits and transcripts.")
public final class MemorySearchCommand extends AitCommand {
    @Parameters(arity = "1..*", paramLabel = "WORDS", description = "Plain text. Nothing in it is syntax.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = "--ranker",
            paramLabel = "NAME",
            order = 1,
            description = "vector (default) weighs terms, files, outcome and age; lexical counts matching terms.")
    private SearchOrder ranker = SearchOrder.VECTOR;

    @Option(names = "--limit", paramLabel = "N", order = 2, description = "At most N results. Default: 8.")
    private int limit = 8;

    @Override
    protected void run(Invocation call) {
        List<MemoryHit> hits =
                call.services().memory.search.search(call.caller(), String.join(" ", words), limit, ranker);
        call.print(hits, () -> MemoryView.hits(call.console(), hits));
    }
}
