package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Rewound;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Take an attempt's files back to a checkpoint.",
            "Its commits stay, and 'ait undo' brings the files back."
        })
public final class AttemptRewindCommand extends OneAttemptCommand {
    @Option(
            names = "--to",
            required = true,
            paramLabel = "CHECKPOINT",
            order = 1,
            description = "Required: a number or id from 'ait attempt log', or 0 for the start.")
    private String checkpoint = "";

    @Option(names = "--fork", order = 2, description = "Start a new attempt from there, and leave this one as it is.")
    private boolean fork;

    @Option(names = "--name", paramLabel = "NAME", order = 3, description = "With --fork, the new attempt's name.")
    private @Nullable String name;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        if (name != null && !fork) {
            throw new AitException(ErrorCode.USAGE, "--name is for the attempt that --fork starts");
        }
        Rewound result = fork
                ? services.rewinder.fork(call.caller(), attempt, checkpoint, name)
                : services.rewinder.rewind(call.caller(), attempt.id(), checkpoint);
        StyledText resultName = StyledText.bold(result.attempt().name());
        call.print(result, () -> {
            if (fork) {
                call.console()
                        .line(
                                "Forked ",
                                resultName,
                                " from checkpoint ",
                                result.checkpoint(),
                                " of ",
                                attempt.name(),
                                ", in ",
                                ValueText.path(
                                        call.caller().cwd(), result.attempt().workspaceRef()));
            } else if (result.changedFiles().isEmpty()) {
                call.console().line(resultName, " already has the files of checkpoint ", result.checkpoint());
            } else {
                call.console()
                        .line(
                                "Rewound ",
                                resultName,
                                " to checkpoint ",
                                result.checkpoint(),
                                ": ",
                                Texts.some(result.changedFiles()));
                call.hint("'ait undo' brings the later changes back");
            }
        });
    }
}
