package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.promote.PullRequests;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.PullRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Push an attempt's branch, and open a pull request through gh.",
            "Its body has the intent and the evidence, but no prompts."
        })
public final class AttemptPrCommand extends OneAttemptCommand {
    @Option(
            names = "--remote",
            paramLabel = "REMOTE",
            order = 1,
            description = "Default: that of the target branch, else origin.")
    private @Nullable String remote;

    @Option(
            names = "--to",
            paramLabel = "BRANCH",
            order = 2,
            description = "The branch to merge into. Default: the one that the attempt started from.")
    private @Nullable String to;

    @Option(names = "--title", paramLabel = "TEXT", order = 3, description = "Default: the intent's title.")
    private @Nullable String title;

    @Option(names = "--draft", order = 4, description = "Open it as a draft.")
    private boolean draft;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        PullRequest request = services.pullRequests.open(
                call.caller(), attempt.id(), new PullRequests.Options(remote, to, title, draft));
        call.print(request, () -> call.console().line(request.created() ? "Opened " : "Updated ", request.url()));
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
