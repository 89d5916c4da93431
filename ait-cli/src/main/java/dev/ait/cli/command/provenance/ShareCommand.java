package dev.ait.cli.command.provenance;

import dev.ait.cli.core.AitCommand;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Shared;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Base class of the commands that push and pull commit notes. */
abstract class ShareCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "REMOTE",
            description = "A remote's name or URL. Default: where git would push.")
    @Nullable
    String remote;

    @Option(names = "--git-ai", order = 2, description = "Also as git-ai's notes, on refs/notes/ai.")
    boolean gitAi;

    static String gitAiSuffix(Shared shared) {
        return shared.gitAi() == null ? "" : ", and " + Texts.count(shared.gitAi(), "git-ai note");
    }
}
