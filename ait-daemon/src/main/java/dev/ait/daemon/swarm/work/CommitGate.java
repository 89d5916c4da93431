package dev.ait.daemon.swarm.work;

import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.swarm.turn.UnattendedChannel;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a swarm's checks and the {@code pre_merge} project hook on a commit, in a temporary worktree. */
public final class CommitGate {
    private final CheckRunner checkRunner;
    private final ProjectHooks hooks;

    public record Failure(String reason, String output) {}

    public CommitGate(CheckRunner checkRunner, ProjectHooks hooks) {
        this.checkRunner = checkRunner;
        this.hooks = hooks;
    }

    public List<String> commands(Caller caller, Swarm.Options options) {
        return Stream.concat(options.checks().stream(), hooks.lines(caller, ConfigKeys.PRE_MERGE).stream())
                .distinct()
                .toList();
    }

    /** Returns the first failure, or empty if there is none. The results are recorded on the attempts. */
    public Optional<Failure> run(Caller caller, Swarm.Options options, List<Attempt> attempts, String commit) {
        List<String> lines = commands(caller, options);
        if (lines.isEmpty()) {
            return Optional.empty();
        }
        Long timeout = options.timeoutSeconds();
        TimeLimit deadline = timeout == null ? TimeLimit.NONE : TimeLimit.of(Duration.ofSeconds(timeout));
        Caller limited = UnattendedChannel.of(caller, () -> caller.user().hasLeft() || deadline.hasPassed());
        try {
            return checkRunner.testCommit(limited, attempts, commit, lines).stream()
                    .filter(check -> !check.passed())
                    .findFirst()
                    .map(check -> new Failure(
                            "'%s' exited with status %d".formatted(check.command(), check.exitCode()), check.output()));
        } catch (AitException e) {
            if (deadline.hasPassed()) {
                return Optional.of(new Failure("the checks took more than %d s".formatted(timeout), ""));
            }
            throw e;
        }
    }
}
