package dev.ait.cli.command.provenance;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.share.CommitNoteSharing;
import dev.ait.schema.result.Shared;
import picocli.CommandLine.Command;

@Command(description = "Fetch line provenance from a git remote, so that blame knows what others' agents wrote.")
public final class SharePullCommand extends ShareCommand {
    @Override
    protected void run(Invocation call) {
        Shared shared = call.services().sharing.pull(call.caller(), new CommitNoteSharing.Options(remote, null, gitAi));
        call.print(
                shared,
                () -> call.console()
                        .line(
                                "Received ",
                                Texts.count(shared.received(), "note"),
                                gitAiSuffix(shared),
                                " from ",
                                shared.remote()));
    }
}
