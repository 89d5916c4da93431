package dev.ait.cli.command.agent;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.attempt.hosted.StartingPoint;
import dev.ait.daemon.attempt.hosted.StartingPoints;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} and {@code switch} that say where a new attempt starts. */
public final class StartOptions {
    @Option(
            names = "--branch",
            paramLabel = "BRANCH",
            order = 20,
            description = "Start from this local or remote branch, and land there.")
    private @Nullable String branch;

    @Option(
            names = "--pr",
            paramLabel = "N",
            order = 21,
            description = "Start from this pull request, which 'ait attempt pr' then updates.")
    private @Nullable String pullRequest;

    @Option(names = "--issue", paramLabel = "N", order = 22, description = "Take the task from this issue.")
    private @Nullable String issue;

    public boolean isGiven() {
        return branch != null || pullRequest != null || issue != null;
    }

    /** {@code base} is the value of {@code --base}. */
    public Optional<StartingPoint> resolve(Invocation call, @Nullable String base) {
        if (Stream.of(base, branch, pullRequest).filter(Objects::nonNull).count() > 1
                || (pullRequest != null && issue != null)) {
            throw new AitException(
                            ErrorCode.USAGE, "--base, --branch and --pr exclude each other, and so do --pr and --issue")
                    .hint("leave one of them out");
        }
        return new StartingPoints(call.services().repo, call.caller())
                .resolve(new StartingPoints.Choice(branch, pullRequest, issue));
    }
}
