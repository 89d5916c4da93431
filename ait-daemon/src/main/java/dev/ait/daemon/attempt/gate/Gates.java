package dev.ait.daemon.attempt.gate;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Gate;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads what stands between an attempt and its target, from the database alone. */
public final class Gates {
    private static final int MAX_FEEDBACK = 500;

    private Gates() {}

    /** Returns null if there is nothing to say. */
    public static @Nullable Gate of(Transaction tx, Attempt attempt) {
        List<String> ownVersions = tx.checks().ownVersions(attempt.id());
        Optional<ReviewRound> round = tx.reviews().latest(attempt.id());
        boolean open = attempt.verifiedStatus() != VerifiedStatus.PROMOTED;
        // An override is recorded before the branch moves, which may then fail or be undone.
        List<String> overrides = open ? List.of() : tx.evidence().texts(attempt.id(), Observation.Kind.OVERRIDE);
        if (ownVersions.isEmpty() && round.isEmpty() && overrides.isEmpty()) {
            return null;
        }
        // A promotion rewrites the commits, so the reviewed one is no longer the head.
        return new Gate(
                ownVersions,
                round.map(ReviewRound::verdict).orElse(null),
                round.map(ReviewRound::checker).orElse(null),
                round.map(last -> Texts.clip(last.feedback(), MAX_FEEDBACK)).orElse(null),
                open
                        && round.filter(last -> !last.commit().equals(attempt.headOid()))
                                .isPresent(),
                overrides);
    }

    /** The words for the mark, which are the same wherever it is shown. */
    public static String mark(List<String> ownVersions) {
        return "passes only with its own version of " + Texts.some(ownVersions);
    }
}
