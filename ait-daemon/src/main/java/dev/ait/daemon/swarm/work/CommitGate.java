package dev.ait.daemon.swarm.work;

import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.swarm.turn.TurnRunner;
import dev.ait.daemon.swarm.turn.UnattendedChannel;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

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
        return TurnRunner.checks(caller, hooks, options);
    }

    /** Returns the first failure, or empty if there is none. The results are recorded on the attempts. */
    public Optional<Failure> run(Caller caller, Swarm.Options options, List<Attempt> attempts, String commit) {
        return within(
                caller,
                options,
                (limited, lines) -> checkRunner.testCommit(limited, attempts, commit, lines).stream()
                        .filter(check -> !check.passed())
                        .findFirst()
                        .map(check -> new Failure(
                                "'%s' exited with status %d".formatted(check.command(), check.exitCode()),
                                check.output())));
    }

    /** For a commit that has passed: runs the checks with the target's version of the files that judge it. */
    public Optional<Failure> runWithTargetVersion(
            Caller caller, Swarm.Options options, List<Attempt> attempts, String target, String commit) {
        return within(
                caller,
                options,
                (limited, lines) -> Optional.of(
                                checkRunner.testWithTargetVersion(limited, attempts, target, commit, lines))
                        .filter(files -> !files.isEmpty())
                        .map(files -> new Failure("it " + Gates.mark(files), "")));
    }

    /** Whether the checks pass on a commit that has none of the attempt's work. */
    boolean passOn(Caller caller, Swarm.Options options, Attempt attempt, String commit) {
        return within(
                        caller,
                        options,
                        (limited, lines) -> checkRunner.passOn(limited, attempt, commit, lines)
                                ? Optional.empty()
                                : Optional.of(new Failure("they fail", "")))
                .isEmpty();
    }

    private Optional<Failure> within(
            Caller caller, Swarm.Options options, BiFunction<Caller, List<String>, Optional<Failure>> checks) {
        List<String> lines = commands(caller, options);
        if (lines.isEmpty()) {
            return Optional.empty();
        }
        Long timeout = options.timeoutSeconds();
        TimeLimit deadline = timeout == null ? TimeLimit.NONE : TimeLimit.of(Duration.ofSeconds(timeout));
        try {
            return checks.apply(
                    UnattendedChannel.of(caller, () -> caller.user().hasLeft() || deadline.hasPassed()), lines);
        } catch (AitException e) {
            if (deadline.hasPassed()) {
                return Optional.of(new Failure("the checks took more than %d s".formatted(timeout), ""));
            }
            throw e;
        }
    }
}
