package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.schema.result.MemoryRemoval;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Forget a note, for good.")
public final class MemoryNoteRemoveCommand extends AitCommand {
    @Parameters(paramLabel = "NOTE", description = "Its id, or part of it. An attempt's note has the attempt's id.")
    private String selector = "";

    @Override
    protected void run(Invocation call) {
        MemoryServices memory = call.services().memory;
        MemoryRemoval removal = memory.notes.remove(call.caller(), selector);
        memory.graphs.refresh(call.caller());
        call.print(removal, () -> call.console().line("Removed ", removal.noteId()));
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
