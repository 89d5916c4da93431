package dev.ait.daemon.swarm.turn;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Sends a user's prompt to an agent in an existing attempt. The agent runs unattended, as in a swarm. */
public final class FollowUpPrompt {
    /** The prompt is one argument of the agent's command, and Linux limits an argument to 128 KiB. */
    private static final int MAX_BYTES = 100_000;

    private static final Duration POLL = Duration.ofMillis(400);

    private final Repo repo;
    private final AgentRoster roster;
    private final RunLiveness liveness;
    private final TurnRunner turns;

    public FollowUpPrompt(Repo repo, AgentRoster roster, RunLiveness liveness, TurnRunner turns) {
        this.repo = repo;
        this.roster = roster;
        this.liveness = liveness;
        this.turns = turns;
    }

    /** Lists the installed agents, starting with the one that last ran in the attempt. */
    public List<String> agents(Caller caller, Attempt attempt) {
        Optional<String> own =
                repo.store().read(tx -> tx.runs().latest(attempt.id())).map(RunTable.Run::adapter);
        Optional<String> onHost = own.filter(name -> HostPolicy.isHosted(repo.layout(), attempt.id()))
                .flatMap(name -> roster.ifUsable(HostPolicy.in(repo, caller, attempt), name));
        return Stream.concat(roster.installed(caller).stream(), onHost.stream())
                .distinct()
                .sorted(Comparator.comparing(name -> !own.equals(Optional.of(name))))
                .toList();
    }

    /**
     * Waits for the attempt's current run to end, starts the agent, and returns once it has started. Nothing is sent if
     * the caller disconnects while waiting.
     */
    public void send(Caller caller, Attempt attempt, String agent, String prompt) {
        if (prompt.isBlank() || prompt.getBytes(UTF_8).length > MAX_BYTES) {
            throw new AitException(ErrorCode.INVALID_INPUT, "a prompt has between 1 and %d bytes".formatted(MAX_BYTES))
                    .hint("send long comments in several parts");
        }
        String name = roster.require(HostPolicy.in(repo, caller, attempt), agent);
        while (liveness.liveRun(attempt.id()).isPresent() && !caller.user().hasLeft()) {
            Pause.of(POLL);
        }
        try {
            turns.start(caller, attempt.id(), name, prompt);
        } catch (SubtaskEndedException ended) {
            throw new AitException(ErrorCode.WRONG_STATE, ended.reason(), ended);
        }
    }
}
