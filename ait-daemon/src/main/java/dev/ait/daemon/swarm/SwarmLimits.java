package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Host;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.daemon.swarm.plan.PlanParser;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The limits and checks that the user requested for a swarm. Null or empty values are filled in from the configuration.
 *
 * @param carry whether its attempts get a copy of the caller's uncommitted changes
 */
public record SwarmLimits(
        @Nullable Integer maxAgents,
        List<String> checks,
        @Nullable String checker,
        @Nullable Integer maxRounds,
        @Nullable Duration timeout,
        @Nullable Long maxTokens,
        @Nullable Boolean autoMerge,
        boolean carry) {
    public static final SwarmLimits DEFAULT = new SwarmLimits(null, List.of(), null, null, null, null, null, false);

    private static final int MAX_ROUNDS = 100;

    /** Adapts the limits to a review, which runs one agent at a time and always has a checker. */
    SwarmLimits forReview(Caller caller, AgentRoster roster) {
        String reviewer = checker != null ? checker : roster.forRole(caller, "reviewer");
        return new SwarmLimits(1, checks, reviewer, maxRounds, timeout, maxTokens, autoMerge, carry);
    }

    /**
     * Validates the limits and fills in defaults. If {@code defaultRounds} is 1, the swarm cannot revise its work and
     * gets one round whatever was requested.
     */
    Swarm.Options resolve(Caller caller, Repo repo, AgentRoster roster, int defaultRounds) {
        Config config = Config.load(repo.layout(), caller);
        List<String> lines = checks.isEmpty()
                ? new CommandApprovals(repo.layout()).require(caller, config.get(ConfigKeys.SWARM_CHECK))
                : checks;
        lines.forEach(line -> requireStorable(repo.redactor(caller), line));
        int requestedRounds = requireWithin("--max-rounds", requireNonNullElse(maxRounds, defaultRounds), MAX_ROUNDS);
        if (maxTokens != null && maxTokens < 1) {
            throw new AitException(ErrorCode.USAGE, "--max-tokens must be 1 or more");
        }
        long slots = HostPolicy.asked(caller).stream()
                .mapToLong(name -> Host.named(caller, name).slots())
                .sum();
        return new Swarm.Options(
                maxAgents != null
                        ? requireWithin("--max-agents", maxAgents, PlanParser.MAX_SUBTASKS)
                        : slots > 0
                                ? (int) Math.min(slots, PlanParser.MAX_SUBTASKS)
                                : requireWithin(
                                        "swarm.max_agents",
                                        config.value(ConfigKeys.SWARM_MAX_AGENTS),
                                        PlanParser.MAX_SUBTASKS),
                lines,
                checker == null ? null : roster.require(caller, checker),
                defaultRounds == 1 ? 1 : requestedRounds,
                timeout == null ? null : timeout.toSeconds(),
                maxTokens,
                autoMerge != null ? autoMerge : config.value(ConfigKeys.SWARM_AUTO_MERGE));
    }

    static int requireWithin(String name, long value, int max) {
        if (value < 1 || value > max) {
            throw new AitException(ErrorCode.USAGE, "%s must be from 1 to %d, not %d".formatted(name, max, value));
        }
        return (int) value;
    }

    private static void requireStorable(Redactor redactor, String check) {
        if (check.isBlank() || !redactor.redact(check).equals(check)) {
            throw new AitException(
                            ErrorCode.USAGE,
                            check.isBlank()
                                    ? "a check is empty"
                                    : "a check has what looks like a secret, and checks are stored")
                    .hint("give a shell line that takes any secret from the environment, or put it in a script");
        }
    }
}
