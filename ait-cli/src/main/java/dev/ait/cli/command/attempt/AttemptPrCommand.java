package dev.ait.cli.command.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.Timeouts;
import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.promote.PullRequests;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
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
    private static final int DEFAULT_ROUNDS = 3;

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

    @Option(
            names = "--branch",
            paramLabel = "NAME",
            order = 5,
            description = "The name to push to. Default: where it went before, the agent's own branch, or pr.branch.")
    private @Nullable String branch;

    @Option(
            names = "--follow",
            order = 6,
            description = "Wait for CI, have the agent deal with failures and review comments, and push again.")
    private boolean follow;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            order = 7,
            description = "With --follow, the most runs of the agent. Default: 3.")
    private @Nullable Integer rounds;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            order = 8,
            description =
                    "With --follow, how long to wait for reviews, such as 2h or 0. Default: 6h if one is requested or required.")
    private @Nullable String wait;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        if (rounds != null && (!follow || rounds < 0)) {
            throw new AitException(ErrorCode.USAGE, follow ? "--rounds cannot be negative" : "--rounds needs --follow")
                    .hint("ait attempt pr %s --follow --rounds 3".formatted(attempt.name()));
        }
        if (wait != null && !follow) {
            throw new AitException(ErrorCode.USAGE, "--wait needs --follow")
                    .hint("ait attempt pr %s --follow --wait 2h".formatted(attempt.name()));
        }
        Long waitSeconds = wait == null
                ? null
                : Long.valueOf(
                        wait.matches("0[smh]?") ? 0 : Timeouts.parse(wait).toSeconds());
        if (follow) {
            call.requireLauncher();
        }
        PullRequest request = services.pullRequests.open(
                call.caller(), attempt.id(), new PullRequests.Options(remote, to, title, draft, branch));
        if (!follow || !call.wantsJson()) {
            call.print(request, () -> call.console().line(request.created() ? "Opened " : "Updated ", request.url()));
        }
        if (follow) {
            FollowPrCommand.follow(call, request, requireNonNullElse(rounds, DEFAULT_ROUNDS), waitSeconds);
        }
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
