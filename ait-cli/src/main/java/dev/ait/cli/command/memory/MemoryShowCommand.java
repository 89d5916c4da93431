package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.daemon.memory.MemorySummarizer;
import dev.ait.schema.result.MemorySummary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = {"Summarise notes, recent attempts and busy files.", "'show' may be left out."})
public final class MemoryShowCommand extends AitCommand {
    @Option(
            names = "--path",
            paramLabel = "PATH",
            order = 1,
            description = "Only what concerns this file or directory.")
    private @Nullable String path;

    @Option(names = "--topic", paramLabel = "TOPIC", order = 2, description = "Only the notes with this topic.")
    private @Nullable String topic;

    @Option(names = "--promoted-only", order = 3, description = "Only what is settled.")
    private boolean promotedOnly;

    @Option(names = "--limit", paramLabel = "N", order = 4, description = "At most N of each. Default: 8.")
    private int limit = 8;

    @Option(names = "--budget-chars", paramLabel = "N", order = 5, description = "At most N characters of text.")
    private int budgetChars = Integer.MAX_VALUE;

    @Override
    protected void run(Invocation call) {
        MemorySummary summary = call.services()
                .memory
                .summaries
                .ofRepository(call.caller(), new MemorySummarizer.Scope(path, topic, promotedOnly, limit, budgetChars));
        call.print(summary, () -> MemoryView.markdown(call.console(), summary.text()));
    }
}
