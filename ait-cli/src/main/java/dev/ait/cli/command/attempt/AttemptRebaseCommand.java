package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.AttemptDetail;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Replay an attempt's commits on the latest state of a branch.",
            "At a conflict it stops: mend the files in the worktree, then --continue."
        })
public final class AttemptRebaseCommand extends AttemptChangeCommand {
    @Option(
            names = "--onto",
            paramLabel = "BRANCH",
            order = 1,
            description = "Default: the branch that the attempt started from.")
    private @Nullable String onto;

    @Option(
            names = "--merge",
            order = 1,
            description = "Merge the branch in, and keep the attempt's commits as they are.")
    private boolean merge;

    @Option(names = "--continue", order = 2, description = "Go on after resolving conflicts.")
    private boolean proceed;

    @Option(names = "--abort", order = 3, description = "Go back to before the rebase.")
    private boolean abort;

    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        if (Stream.of(onto != null || merge, proceed, abort)
                        .filter(given -> given)
                        .count()
                > 1) {
            throw new AitException(ErrorCode.USAGE, "--continue and --abort go with no other option");
        }
        if (proceed) {
            services.rebaser.continueRebase(caller, attemptId);
        } else if (abort) {
            services.rebaser.abort(caller, attemptId);
        } else {
            services.rebaser.rebase(caller, attemptId, onto, merge);
        }
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        console.line(
                StyledText.bold(after.attempt().name()),
                abort ? " is back on " : " is now based on ",
                ValueText.shortOid(after.attempt().baseRefOid()));
    }
}
