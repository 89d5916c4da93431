package dev.ait.cli.command.attempt;

import static java.util.Objects.requireNonNull;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ListRow;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        customSynopsis = {"ait attempt mark [ATTEMPT] TEXT", "       ait attempt mark [ATTEMPT] --clear"},
        description = "Put a label of your own beside an attempt in 'ait list'.")
public final class AttemptMarkCommand extends AitCommand {
    @Parameters(
            arity = "0..2",
            paramLabel = "[ATTEMPT] TEXT",
            hideParamSyntax = true,
            description =
                    "The attempt, unless it is the one that you are in or the only open one, and a few words or an emoji.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--clear", description = "Remove the marker.")
    private boolean clear;

    @Override
    protected void run(Invocation call) {
        int selectors = clear ? words.size() : words.size() - 1;
        if (selectors < 0 || selectors > 1) {
            throw new AitException(ErrorCode.USAGE, "give either a marker or --clear")
                    .hint("ait attempt mark [ATTEMPT] 'needs review'");
        }
        Services services = call.services();
        Attempt attempt = clear
                ? services.finder.find(call.caller(), selectors == 0 ? null : words.get(0))
                : services.finder.findFromArguments(call.caller(), words, "the text");
        ListRow row = services.overview.mark(call.caller(), attempt, clear ? null : words.get(selectors));
        String marker = requireNonNull(row.attempt()).marker();
        call.print(
                row,
                () -> call.console()
                        .line(
                                StyledText.bold(row.name()),
                                marker == null ? " has no marker" : " is marked: " + marker));
    }
}
