package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.MemoryView;
import dev.ait.schema.result.MemoryNote;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "List the notes that were written or imported, newest first.")
public final class MemoryNoteListCommand extends AitCommand {
    @Option(
            names = "--topic",
            paramLabel = "TOPIC",
            order = 1,
            description = "Only those with this topic. attempt-memory lists attempts' notes.")
    private @Nullable String topic;

    @Option(names = "--limit", paramLabel = "N", order = 2, description = "At most N notes. Default: 100.")
    private int limit = 100;

    @Override
    protected void run(Invocation call) {
        List<MemoryNote> notes = call.services().memory.notes.list(call.caller(), topic, limit);
        call.print(notes, () -> MemoryView.notes(call.console(), notes));
    }
}
