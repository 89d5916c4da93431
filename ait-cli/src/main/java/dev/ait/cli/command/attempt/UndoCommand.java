package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.schema.result.HistoryEntry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Reverse a promotion, apply, discard, rebase, squash, uncommit, rewind, adoption or clean.",
            "An undo is an operation too, so a second 'ait undo' does the thing again. It refuses where later work or a push depends on the operation."
        })
public final class UndoCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "OPERATION",
            description = "A number from 'ait history'. Default: the latest.")
    private @Nullable String operation;

    @Override
    protected void run(Invocation call) {
        HistoryEntry undo = call.services().undoer.undo(call.caller(), operation);
        call.print(undo, () -> call.console().line(StyledText.dim(undo.number() + "  "), undo.summary()));
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
