package dev.ait.cli.command.provenance;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.BlameView;
import dev.ait.schema.result.Blame;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Say which intent, prompt and tool call wrote each line of a file.",
            "A single line, as in 'ait blame src/auth.py:42', gets its full story."
        })
public final class BlameCommand extends AitCommand {
    @Parameters(paramLabel = "PATH[:LINE[-LINE]]", description = "The file, and the lines if not all.")
    private String target = "";

    @Option(names = "--rev", paramLabel = "REV", order = 1, description = "Blame the file as it is in this commit.")
    private @Nullable String revision;

    @Override
    protected void run(Invocation call) {
        Blame blame = call.services().blame.blame(call.caller(), target, revision);
        call.print(blame, () -> BlameView.print(call.console(), blame));
        if (call.console().showsHints()) {
            call.services().remoteNotes.after(call.caller(), blame);
        }
    }
}
