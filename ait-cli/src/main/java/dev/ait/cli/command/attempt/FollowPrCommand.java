package dev.ait.cli.command.attempt;

import dev.ait.cli.command.agent.FinishRunCommand;
import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.run.AttemptResumer;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.attempt.hosted.PullRequestWatch;
import dev.ait.daemon.attempt.promote.PullRequests;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.PullRequest;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.ProgramResult;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What a launcher calls when an agent has ended a round of 'attempt pr --follow'.")
public final class FollowPrCommand extends AitCommand {
    /** Keep this name and the arguments stable: a round that an older daemon started uses them when it ends. */
    public static final String NAME = "follow-pr";

    @Parameters(index = "0", paramLabel = "RUN")
    private String runId = "";

    @Parameters(index = "1", paramLabel = "ROUND")
    private String state = "";

    /** What the end of a round needs to know of its start. */
    record Round(
            PullRequest request,
            int left,
            String head,
            boolean hadFailures,
            List<String> commentIds,
            @Nullable Long waitSeconds) {}

    /** Waits for the pull request's feedback. If there is any, has the launcher run the agent and call this command. */
    static void follow(Invocation call, PullRequest request, int roundsLeft, @Nullable Long waitSeconds) {
        Services services = call.services();
        PullRequestWatch.Feedback feedback = new PullRequestWatch(
                        services.repo, call.caller(), services.repo.attempt(request.attemptId()))
                .await(waitSeconds == null ? null : Duration.ofSeconds(waitSeconds))
                .orElse(null);
        Attempt attempt = services.repo.attempt(request.attemptId());
        if (feedback == null) {
            call.print(request, () -> {});
            return;
        }
        if (roundsLeft == 0) {
            throw new AitException(ErrorCode.WRONG_STATE, "no round is left, and " + feedback.summary())
                    .hint("see %s; for more rounds: %s".formatted(request.url(), PullRequestWatch.again(attempt)));
        }
        call.caller().user().progress(feedback.summary() + "; the agent is at work");
        RunStarter.Started started = services.resumer.resume(
                call.caller(), attempt, new AttemptResumer.Options(null, feedback.prompt(), false, true));
        Round round = new Round(
                request, roundsLeft - 1, attempt.headOid(), feedback.hasFailures(), feedback.commentIds(), waitSeconds);
        FinishRunCommand.handToLauncher(call, started, NAME, List.of(Json.compact(round)));
    }

    @Override
    protected void run(Invocation call) {
        ProgramResult result = call.programResult()
                .orElseThrow(() -> new AitException(ErrorCode.USAGE, "only a launcher can finish a run"));
        Services services = call.services();
        Round round = Json.read(state, Round.class);
        Attempt attempt = services.repo.attempt(services.runFinisher.finish(call.caller(), runId, result));
        if (attempt.verifiedStatus() == VerifiedStatus.FAILED) {
            throw stopped(attempt, result.interrupted() ? "was interrupted" : "failed");
        }
        boolean changed = !attempt.headOid().equals(round.head());
        if (changed) {
            services.pullRequests.open(call.caller(), attempt.id(), PullRequests.Options.DEFAULT);
        }
        PullRequestWatch.markAnswered(services.repo, attempt, round.commentIds());
        if (!changed && round.hadFailures()) {
            throw stopped(attempt, "changed nothing");
        }
        call.caller()
                .user()
                .progress(
                        changed
                                ? "pushed " + attempt.headOid().substring(0, 8)
                                : "the agent changed nothing; for its answer: ait attempt logs " + attempt.name());
        follow(call, round.request(), round.left(), round.waitSeconds());
    }

    private static AitException stopped(Attempt attempt, String how) {
        return new AitException(ErrorCode.WRONG_STATE, "the agent %s, so nothing was pushed".formatted(how))
                .hint("for its output: ait attempt logs " + attempt.name())
                .hint("to go on: " + PullRequestWatch.again(attempt));
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
