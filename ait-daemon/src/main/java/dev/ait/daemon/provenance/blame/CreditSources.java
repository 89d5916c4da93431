package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the credits of checkpoints into the sources that notes have. */
final class CreditSources {
    private CreditSources() {}

    static Map<Credit, LineSource> of(Transaction tx, List<Checkpoint> chain) {
        Map<Credit, LineSource> sources = new HashMap<>();
        Map<String, List<Credit>> byAttempt = chain.stream()
                .map(Checkpoint::credit)
                .filter(credit -> credit.author() != Blame.Origin.UNKNOWN)
                .collect(Collectors.groupingBy(Credit::attemptId));
        byAttempt.forEach((attemptId, credits) -> {
            Attempt attempt = tx.attempts().get(attemptId);
            boolean untitled = tx.intents().isUntitled(attempt.intentId());
            Map<String, EventLookup.Event> calls = tx.eventLookup()
                    .find(
                            attemptId,
                            credits.stream()
                                    .map(Credit::callId)
                                    .filter(Objects::nonNull)
                                    .toList());
            credits.forEach(
                    credit -> sources.put(credit, source(attempt, untitled, credit, calls.get(credit.callId()))));
        });
        return sources;
    }

    /** The credit's model, or else the attempt's, because some agents name their model only after their first call. */
    static @Nullable String model(Attempt attempt, Credit credit) {
        return credit.model() == null && attempt.agentId().equals(credit.agentId())
                ? attempt.agentModel()
                : credit.model();
    }

    private static LineSource source(
            Attempt attempt, boolean untitled, Credit credit, EventLookup.@Nullable Event call) {
        return new LineSource(
                credit.author(),
                credit.imported()
                        ? Blame.Evidence.IMPORTED
                        : call == null || credit.inferred() ? Blame.Evidence.ATTEMPT : Blame.Evidence.TOOL,
                attempt.id(),
                attempt.name(),
                attempt.intentId(),
                attempt.intentTitle(),
                untitled ? Boolean.TRUE : null,
                credit.agentId(),
                model(attempt, credit),
                call == null ? null : call.tool(),
                credit.promptId(),
                credit.callId(),
                null,
                null);
    }
}
