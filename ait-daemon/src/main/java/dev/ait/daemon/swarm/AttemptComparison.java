package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.util.List;

/** Ranks any attempts of one intent by the rules of a best-of swarm. */
public final class AttemptComparison {
    private AttemptComparison() {}

    /**
     * Ranks the attempts by their committed work, best first. {@code rows} are their {@code ait list} rows, oldest
     * first.
     */
    public static List<Swarm.Rank> rank(Repo repo, Caller caller, List<ListRow> rows) {
        return BestOfRanker.rank(
                repo, caller, rows.stream().map(row -> candidate(repo, row)).toList());
    }

    private static Subtask candidate(Repo repo, ListRow row) {
        ListRow.Agent agent = requireNonNull(row.attempt());
        ListRow.Verdict verdict = row.checks() == null ? null : row.checks().verdict();
        Boolean passed = (verdict == ListRow.Verdict.PASSED || verdict == ListRow.Verdict.FAILED)
                ? Boolean.valueOf(verdict == ListRow.Verdict.PASSED)
                : null;
        Subtask.State state = switch (agent.state()) {
            case DONE -> Subtask.State.DONE;
            case PROMOTED -> Subtask.State.MERGED;
            case NEW, WORKING, WAITING -> Subtask.State.WORKING;
            case FAILED, DISCARDED -> Subtask.State.FAILED;
        };
        String fault = switch (agent.state()) {
            case DONE, PROMOTED ->
                verdict == ListRow.Verdict.FAILED ? "it failed the checks" : "it has committed no change";
            case NEW, WORKING, WAITING -> "it has not finished";
            case FAILED -> "its run failed";
            case DISCARDED -> "it was discarded";
        };
        String head = repo.attempt(agent.id()).headOid();
        List<ReviewRound> rounds = repo.store().read(tx -> tx.reviews().latest(agent.id())).stream()
                .filter(round -> round.commit().equals(head))
                .toList();
        return new Subtask(
                agent.id(),
                "",
                "",
                List.of(),
                List.of(),
                agent.agentId(),
                state,
                fault,
                agent.id(),
                row.name(),
                row.since(),
                null,
                passed,
                agent.tokens(),
                agent.costUsd(),
                head,
                rounds,
                row.gate() == null ? List.of() : row.gate().ownVersions(),
                List.of(),
                null);
    }
}
