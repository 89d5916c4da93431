package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Forgotten;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Erase an attempt's prompts, output, memory and hidden refs from disk.",
            "Asks first, as it cannot be undone. An open attempt keeps its work; a closed one also loses its backups and trash."
        })
public final class AttemptForgetCommand extends AitCommand {
    @Parameters(paramLabel = "ATTEMPT", description = "A name, an id or part of one, or latest.")
    private String selector = "";

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        services.hooks.drainSpool();
        Attempt attempt = services.finder.find(call.caller(), selector);
        Forgotten forgotten = services.eraser.forget(call.caller(), attempt.id());
        call.print(
                forgotten,
                () -> call.console()
                        .line(
                                "Forgot ",
                                StyledText.bold(attempt.name()),
                                forgotten.name().equals(attempt.name()) ? "" : ", which is now " + forgotten.name()));
        forgotten.remains().forEach(place -> call.console().note("  - ", place));
        Attempt after = services.repo.attempt(attempt.id());
        if (!after.workspace().equals(attempt.workspace())
                && call.caller().cwd().startsWith(attempt.workspace())) {
            call.hint("your directory has moved: cd " + Texts.shellWord(after.workspaceRef()));
        }
    }
}
