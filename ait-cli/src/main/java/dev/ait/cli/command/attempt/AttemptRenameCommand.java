package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Rename an attempt, with its branch and its worktree.",
            "While its agent runs, the directory stays and the old name still works."
        })
public final class AttemptRenameCommand extends AitCommand {
    @Parameters(
            arity = "1..2",
            paramLabel = "[ATTEMPT] NAME",
            hideParamSyntax = true,
            description = "The attempt, unless it is the default one, and its new name.")
    private List<String> words = new ArrayList<>();

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        Attempt before = services.finder.findFromArguments(call.caller(), words, "its new name");
        services.renamer.rename(call.caller(), before.id(), words.get(words.size() - 1));
        AttemptDetail after = services.reader.detail(before.id());
        call.print(
                after,
                () -> call.console()
                        .line(
                                "Renamed ",
                                before.name(),
                                " to ",
                                StyledText.bold(after.attempt().name())));
        if (call.caller().cwd().startsWith(before.workspace())
                && !before.workspace().equals(after.attempt().workspace())) {
            call.hint("your directory has moved: cd "
                    + Texts.shellWord(after.attempt().workspaceRef()));
        }
    }
}
