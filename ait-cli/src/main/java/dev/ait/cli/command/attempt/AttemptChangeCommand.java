package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import java.util.List;

/** Base class of the commands that change an attempt. Their JSON output is the same as that of {@code show}. */
abstract class AttemptChangeCommand extends OneAttemptCommand {
    protected abstract void change(Caller caller, Services services, String attemptId);

    /** Prints the outcome as text. */
    protected abstract void report(Console console, AttemptDetail after);

    @Override
    protected void run(Invocation call, Services services, Attempt before) {
        change(call.caller(), services, before.id());
        AttemptDetail after = services.reader.detail(before.id());
        call.print(after, () -> report(call.console(), after));
        if (before.workspacePresent() && !after.attempt().workspacePresent()) {
            List<String> held = after.files(FileKind.HELD_BACK);
            if (!held.isEmpty()) {
                call.warn("held-back files went with the worktree to %s: %s"
                        .formatted(after.attempt().trashPath(), Texts.some(held)));
            }
            if (call.caller().cwd().startsWith(before.workspace())) {
                call.hint("your directory is gone: cd "
                        + Texts.shellWord(services.repo.layout().root().toString()));
            }
        }
    }

    @Override
    protected final boolean pipesJson() {
        return true;
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
