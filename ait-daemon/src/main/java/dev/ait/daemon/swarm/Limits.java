package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.Layout;
import dev.ait.daemon.repo.config.Approvals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.Keys;
import dev.ait.daemon.swarm.plan.Plans;
import dev.ait.daemon.swarm.plan.Roster;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The limits and checks that were asked of a swarm. What is null or empty comes from the configuration. */
public record Limits(
        @Nullable Integer maxAgents,
        List<String> checks,
        @Nullable String checker,
        @Nullable Integer maxRounds,
        @Nullable Duration timeout,
        @Nullable Long maxTokens,
        @Nullable Boolean autoMerge) {
    public static final Limits DEFAULT = new Limits(null, List.of(), null, null, null, null, null);

    private static final int MOST_ROUNDS = 100;

    /** For a review, which has one agent at a time and always a checker. */
    Limits forReview(Caller caller, Roster roster) {
        String reviewer = checker != null ? checker : roster.forRole(caller, "reviewer");
        return new Limits(1, checks, reviewer, maxRounds, timeout, maxTokens, autoMerge);
    }

    /** Checks them and fills the gaps. With {@code rounds} 1, nothing can be revised, whatever was asked. */
    Swarm.Options settle(Caller caller, Layout layout, Roster roster, int rounds) {
        Config config = Config.load(layout, caller);
        List<String> lines =
                checks.isEmpty() ? new Approvals(layout).require(caller, config.get(Keys.SWARM_CHECK)) : checks;
        lines.forEach(line -> requireStorable(caller, line));
        int asked = requireWithin("--max-rounds", requireNonNullElse(maxRounds, rounds), MOST_ROUNDS);
        if (maxTokens != null && maxTokens < 1) {
            throw new AitException(ErrorCode.USAGE, "--max-tokens must be 1 or more");
        }
        return new Swarm.Options(
                maxAgents != null
                        ? requireWithin("--max-agents", maxAgents, Plans.MAX_SUBTASKS)
                        : requireWithin("swarm.max_agents", config.value(Keys.SWARM_MAX_AGENTS), Plans.MAX_SUBTASKS),
                lines,
                checker == null ? null : roster.require(caller, checker),
                rounds == 1 ? 1 : asked,
                timeout == null ? null : timeout.toSeconds(),
                maxTokens,
                autoMerge != null ? autoMerge : config.value(Keys.SWARM_AUTO_MERGE));
    }

    static int requireWithin(String name, long value, int most) {
        if (value < 1 || value > most) {
            throw new AitException(ErrorCode.USAGE, "%s must be from 1 to %d, not %d".formatted(name, most, value));
        }
        return (int) value;
    }

    private static void requireStorable(Caller caller, String check) {
        if (check.isBlank() || !Redactor.of(caller.env()).redact(check).equals(check)) {
            throw new AitException(
                            ErrorCode.USAGE,
                            check.isBlank()
                                    ? "a check is empty"
                                    : "a check has what looks like a secret, and checks are stored")
                    .hint("give a shell line that takes any secret from the environment, or put it in a script");
        }
    }
}
