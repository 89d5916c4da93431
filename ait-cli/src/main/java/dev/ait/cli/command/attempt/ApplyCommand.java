package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.ApplyResult;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Put an attempt's changes into your checkout, uncommitted.",
            "It merges them with your own changes; a conflict changes nothing. Run again, it brings only what is new. 'ait undo' takes them back. Once you commit them, the attempt counts as promoted."
        })
public final class ApplyCommand extends OneAttemptCommand {
    @Option(
            names = {"-f", "--follow"},
            order = 1,
            description = "Go on applying after each of the agent's edits, until it ends or you press Ctrl-C.")
    private boolean follow;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        Caller caller = call.caller();
        if (!follow) {
            print(call, services.applier.apply(caller, attempt.id()));
            return;
        }
        call.continueAfterCrashAs("apply", "--follow", attempt.name());
        caller.user().progress("following %s until its agent ends; Ctrl-C stops sooner".formatted(attempt.name()));
        services.applyFollower.follow(caller, attempt.id(), call::stopsWaiting, result -> print(call, result));
    }

    private static void print(Invocation call, ApplyResult result) {
        call.print(result, () -> {
            if (result.files().isEmpty()) {
                call.console().line("Your checkout already has all the changes of ", StyledText.bold(result.name()));
            } else {
                call.console()
                        .line(
                                "Applied ",
                                StyledText.bold(result.name()),
                                ": ",
                                Texts.some(result.files().stream()
                                        .map(AttemptDiff.FileChange::path)
                                        .toList()));
            }
        });
        call.console().flush();
    }
}
