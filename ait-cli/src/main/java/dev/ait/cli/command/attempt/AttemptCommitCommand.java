package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.result.AttemptDetail;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Commit what has changed in an attempt's worktree.",
            "New files that look secret or are very large are held back unless you have staged them."
        })
public final class AttemptCommitCommand extends AttemptChangeCommand {
    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "Default: from commit.message_command, or the intent's title.")
    private @Nullable String message;

    @Option(names = "--stage", paramLabel = "WHAT", description = "all (default), tracked, or none but what is staged.")
    private StageMode stage = StageMode.ALL;

    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        services.committer.commit(caller, attemptId, message, stage);
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        console.line(
                StyledText.bold(after.attempt().name()),
                " is committed, at ",
                ValueText.shortOid(after.attempt().headOid()));
    }
}
