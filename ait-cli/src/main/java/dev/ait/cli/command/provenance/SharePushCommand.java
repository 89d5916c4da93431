package dev.ait.cli.command.provenance;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.share.CommitNoteSharing;
import dev.ait.schema.result.Shared;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Send line provenance to a git remote, merged with what is there.",
            "It has line ranges, titles, agents, models and tool names. Transcripts are never sent."
        })
public final class SharePushCommand extends ShareCommand {
    @Option(names = "--prompts", negatable = true, order = 1, description = "Send prompts too. Default: share.prompts.")
    private @Nullable Boolean prompts;

    @Override
    protected void run(Invocation call) {
        Shared shared =
                call.services().sharing.push(call.caller(), new CommitNoteSharing.Options(remote, prompts, gitAi));
        call.print(
                shared,
                () -> call.console()
                        .line(
                                "Sent ",
                                Texts.count(shared.sent(), "note"),
                                shared.prompts() ? " with prompts" : "",
                                gitAiSuffix(shared),
                                " to ",
                                shared.remote(),
                                shared.received() == 0 ? "" : ", and received " + shared.received()));
    }
}
