package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.schema.result.MemoryNote;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Remember something.",
            "A note that is written in an attempt is settled once that attempt is promoted."
        })
public final class MemoryNoteAddCommand extends AitCommand {
    @Parameters(
            paramLabel = "TEXT",
            description = "If it names files, it goes stale when they are rewritten or deleted.")
    private String text = "";

    @Option(names = "--topic", paramLabel = "TOPIC", order = 1, description = "A label, such as architecture.")
    private @Nullable String topic;

    @Option(
            names = "--source",
            paramLabel = "SOURCE",
            order = 2,
            description = "Where it comes from, for the policy. Default: manual.")
    private String source = "manual";

    @Override
    protected void run(Invocation call) {
        MemoryNote note = call.services().memory.notes.add(call.caller(), text, topic, source);
        call.print(note, () -> call.console().line("Remembered as ", StyledText.bold(note.id())));
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
