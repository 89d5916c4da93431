package dev.ait.cli.command.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.command.agent.FinishRunCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.Timeouts;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.Reply;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Wait until an attempt's run has ended.",
            "In a swarm, it also waits for the checks and reviews. The exit status is the run's, 1 if the attempt failed in another way, or 124 after --timeout."
        })
public final class AttemptWaitCommand extends OneAttemptCommand {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int TIMED_OUT = 124;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            order = 1,
            description = "Give up after this long, such as 90s or 20m. The run goes on.")
    private @Nullable String timeout;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        TimeLimit limit = timeout == null ? TimeLimit.NONE : TimeLimit.of(Timeouts.parse(timeout));
        call.continueAfterCrashAs(Stream.concat(
                        Stream.of("attempt", "wait", attempt.id()),
                        Stream.ofNullable(timeout).map(time -> "--timeout=" + time))
                .toArray(String[]::new));
        boolean busy = services.swarm.detached.isBusy(attempt.id());
        if (busy && call.console().terminal().stderr()) {
            call.hint("waiting for %1$s; 'ait attempt logs --follow %1$s' shows its output".formatted(attempt.name()));
        }
        while (busy && !limit.hasPassed() && !call.stopsWaiting()) {
            Pause.of(POLL);
            busy = services.swarm.detached.isBusy(attempt.id());
        }
        AttemptDetail detail = services.reader.detail(attempt.id());
        call.print(detail, () -> {});
        if (busy) {
            call.console().note(StyledText.bold(attempt.name()), " is still running");
        } else {
            FinishRunCommand.printSummary(call, detail);
        }
        call.endWith(new Reply.Exit(busy ? TIMED_OUT : status(services, detail.attempt()), null));
    }

    private static int status(Services services, Attempt attempt) {
        if (attempt.verifiedStatus() == VerifiedStatus.FAILED) {
            return Math.max(1, requireNonNullElse(attempt.resultExitCode(), 1));
        }
        return services.swarms.hasFallenShort(attempt.id()) ? 1 : 0;
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
