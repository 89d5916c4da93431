package dev.ait.cli.command.attempt;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.VerifiedStatus;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Give an attempt up, and remove its worktree and branch.",
            "Its commits and unignored files stay on a backup ref, and the directory goes to the trash."
        })
public final class AttemptDiscardCommand extends AttemptChangeCommand {
    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        services.discarder.discard(caller, attemptId);
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        Attempt attempt = after.attempt();
        console.line(
                attempt.verifiedStatus() == VerifiedStatus.PROMOTED ? "Removed the worktree of " : "Discarded ",
                StyledText.bold(attempt.name()));
        if (attempt.isInPlace()) {
            console.hint("its changes stay in your checkout; to take them out: ait attempt rewind %s --to 0"
                    .formatted(attempt.name()));
        }
        console.hint("'ait undo' brings it back"
                + (attempt.backupRef() == null ? "" : "; its work stays on " + attempt.backupRef()));
    }
}
