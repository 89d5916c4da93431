package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.REVIEW_ROUND;

import dev.ait.schema.result.ReviewRound;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;

/** What checkers said of attempts' commits. */
public final class ReviewTable {
    private final Transaction tx;

    ReviewTable(Transaction tx) {
        this.tx = tx;
    }

    /** Starts a round. {@code noteBefore} is the commit's hand-off note before the checker runs. */
    public void open(String swarmId, ReviewRound round, String noteBefore) {
        tx.sql
                .insertInto(REVIEW_ROUND)
                .set(REVIEW_ROUND.SWARM_ID, swarmId)
                .set(REVIEW_ROUND.ATTEMPT_ID, round.attemptId())
                .set(REVIEW_ROUND.NUMBER, round.round())
                .set(REVIEW_ROUND.COMMIT_OID, round.commit())
                .set(REVIEW_ROUND.CHECKER, round.checker())
                .set(REVIEW_ROUND.REQUEST, round.request())
                .set(REVIEW_ROUND.NOTE_BEFORE, noteBefore)
                .set(REVIEW_ROUND.STARTED_AT, round.startedAt())
                .execute();
        tx.changed("swarm", swarmId);
    }

    public void close(String swarmId, ReviewRound round, ReviewRound.Verdict verdict, String feedback) {
        tx.sql
                .update(REVIEW_ROUND)
                .set(REVIEW_ROUND.VERDICT, verdict.text())
                .set(REVIEW_ROUND.FEEDBACK, feedback)
                .set(REVIEW_ROUND.ENDED_AT, tx.timestamp())
                .where(is(swarmId, round))
                .execute();
        tx.changed("swarm", swarmId);
        tx.changed("attempt", round.attemptId());
    }

    /** Removes the attempt's last round in the swarm, if the checker neither approved nor rejected it. */
    public void dropLastIfUndecided(String swarmId, String attemptId) {
        of(swarmId, attemptId).stream()
                .reduce((earlier, later) -> later)
                .filter(round -> round.verdict() == null || round.verdict() == ReviewRound.Verdict.UNCLEAR)
                .ifPresent(round -> tx.sql
                        .deleteFrom(REVIEW_ROUND)
                        .where(is(swarmId, round))
                        .execute());
    }

    public String noteBefore(String swarmId, ReviewRound round) {
        return tx.sql
                .selectFrom(REVIEW_ROUND)
                .where(is(swarmId, round))
                .fetchSingle()
                .get(REVIEW_ROUND.NOTE_BEFORE);
    }

    /** Oldest first. */
    public List<ReviewRound> of(String swarmId, String attemptId) {
        return where(REVIEW_ROUND.SWARM_ID.eq(swarmId).and(REVIEW_ROUND.ATTEMPT_ID.eq(attemptId)));
    }

    /** In all swarms, oldest first. */
    public List<ReviewRound> of(String attemptId) {
        return where(REVIEW_ROUND.ATTEMPT_ID.eq(attemptId));
    }

    /** The last verdict on the attempt, in any swarm. */
    public Optional<ReviewRound> latest(String attemptId) {
        return where(REVIEW_ROUND.ATTEMPT_ID.eq(attemptId).and(REVIEW_ROUND.VERDICT.isNotNull())).stream()
                .reduce((earlier, later) -> later);
    }

    private static Condition is(String swarmId, ReviewRound round) {
        return REVIEW_ROUND
                .SWARM_ID
                .eq(swarmId)
                .and(REVIEW_ROUND.ATTEMPT_ID.eq(round.attemptId()))
                .and(REVIEW_ROUND.NUMBER.eq(round.round()));
    }

    private List<ReviewRound> where(Condition condition) {
        return tx.sql
                .selectFrom(REVIEW_ROUND)
                .where(condition)
                .orderBy(REVIEW_ROUND.SEQ)
                .fetch(row -> new ReviewRound(
                        row.get(REVIEW_ROUND.ATTEMPT_ID),
                        row.get(REVIEW_ROUND.NUMBER),
                        row.get(REVIEW_ROUND.COMMIT_OID),
                        row.get(REVIEW_ROUND.CHECKER),
                        row.get(REVIEW_ROUND.REQUEST),
                        row.get(REVIEW_ROUND.VERDICT) == null
                                ? null
                                : Transaction.constant(ReviewRound.Verdict.class, row.get(REVIEW_ROUND.VERDICT)),
                        row.get(REVIEW_ROUND.FEEDBACK),
                        row.get(REVIEW_ROUND.STARTED_AT),
                        row.get(REVIEW_ROUND.ENDED_AT)));
    }

    public boolean hasAny(String attemptId) {
        return tx.sql.fetchExists(REVIEW_ROUND, REVIEW_ROUND.ATTEMPT_ID.eq(attemptId));
    }
}
