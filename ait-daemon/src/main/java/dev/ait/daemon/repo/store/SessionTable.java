package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.AGENT_SESSION;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.CHARGE;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.result.Attempt;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Agents' sessions, and their tokens and costs. */
public final class SessionTable {
    private static final double TOKENS_PER_PRICE = 1e6;

    private static final PreparedSql SAVE = new PreparedSql(sql -> sql.insertInto(AGENT_SESSION)
            .set(AGENT_SESSION.ATTEMPT_ID, argument(1, AGENT_SESSION.ATTEMPT_ID))
            .set(AGENT_SESSION.ADAPTER, argument(2, AGENT_SESSION.ADAPTER))
            .set(AGENT_SESSION.SESSION_ID, argument(3, AGENT_SESSION.SESSION_ID))
            .set(AGENT_SESSION.TRANSCRIPT_PATH, argument(4, AGENT_SESSION.TRANSCRIPT_PATH))
            .set(AGENT_SESSION.DIRECTORY, argument(5, AGENT_SESSION.DIRECTORY))
            .set(AGENT_SESSION.ACTIVE_MS, argument(6, AGENT_SESSION.ACTIVE_MS))
            .onConflict(AGENT_SESSION.ATTEMPT_ID, AGENT_SESSION.ADAPTER, AGENT_SESSION.SESSION_ID)
            .doUpdate()
            .set(
                    AGENT_SESSION.TRANSCRIPT_PATH,
                    DSL.coalesce(DSL.excluded(AGENT_SESSION.TRANSCRIPT_PATH), AGENT_SESSION.TRANSCRIPT_PATH))
            .set(
                    AGENT_SESSION.ACTIVE_MS,
                    DSL.coalesce(DSL.excluded(AGENT_SESSION.ACTIVE_MS), AGENT_SESSION.ACTIVE_MS)));

    private static final PreparedSql ATTEMPTS_OF = new PreparedSql(sql -> sql.select(AGENT_SESSION.ATTEMPT_ID)
            .from(AGENT_SESSION)
            .where(
                    AGENT_SESSION.SESSION_ID.eq(argument(1, AGENT_SESSION.SESSION_ID)),
                    AGENT_SESSION.ADAPTER.eq(argument(2, AGENT_SESSION.ADAPTER)))
            .orderBy(AGENT_SESSION.SEQ.desc()));

    private final Transaction tx;

    /** One session. {@code directory} is where it began, relative to the top of the worktree. */
    public record Session(
            String attemptId,
            String adapter,
            String sessionId,
            @Nullable String transcriptPath,
            String directory) {}

    SessionTable(Transaction tx) {
        this.tx = tx;
    }

    /** Adds the session, or updates its transcript's path and the time of its last activity. */
    public void save(Session session, @Nullable Instant activeAt) {
        tx.connection.execute(
                SAVE,
                session.attemptId(),
                session.adapter(),
                session.sessionId(),
                session.transcriptPath(),
                session.directory(),
                activeAt == null ? null : activeAt.toEpochMilli());
    }

    /** The attempt's sessions, the most recent first. */
    public List<Session> of(String attemptId) {
        return where(AGENT_SESSION.ATTEMPT_ID.eq(attemptId));
    }

    /** The attempts that one session has worked in, the latest first. */
    public List<String> attemptsOf(String adapter, String sessionId) {
        return tx.connection.fetch(ATTEMPTS_OF, row -> row.get(AGENT_SESSION.ATTEMPT_ID), sessionId, adapter);
    }

    /** An agent's sessions that ran in a worktree and had any activity, the most recent first. */
    public List<Session> resumable(String adapter) {
        return where(AGENT_SESSION
                .ADAPTER
                .eq(adapter)
                .and(AGENT_SESSION.ACTIVE_MS.isNotNull())
                .andNotExists(DSL.selectFrom(ATTEMPT)
                        .where(ATTEMPT.ID.eq(AGENT_SESSION.ATTEMPT_ID), ATTEMPT.WORKSPACE_KIND.eq(Attempt.IN_PLACE))));
    }

    /** The attempt's latest session with this agent in which something was said. */
    public Optional<Session> lastActive(String adapter, String attemptId) {
        return where(AGENT_SESSION
                        .ADAPTER
                        .eq(adapter)
                        .and(AGENT_SESSION.ATTEMPT_ID.eq(attemptId))
                        .and(AGENT_SESSION.ACTIVE_MS.isNotNull()))
                .stream()
                .findFirst();
    }

    /** When something was last said in the session, in milliseconds since the epoch, or 0. */
    public long activeMs(Session session) {
        return tx.sql
                .select(AGENT_SESSION.ACTIVE_MS)
                .from(AGENT_SESSION)
                .where(
                        AGENT_SESSION.ATTEMPT_ID.eq(session.attemptId()),
                        AGENT_SESSION.ADAPTER.eq(session.adapter()),
                        AGENT_SESSION.SESSION_ID.eq(session.sessionId()))
                .fetchOptional(AGENT_SESSION.ACTIVE_MS)
                .orElse(0L);
    }

    /** Records the usage of replies. Each reply counts once, for the first attempt that reports it. */
    public void charge(String attemptId, String adapter, List<ReplyUsage> charges) {
        for (ReplyUsage charge : charges) {
            TokenUsage usage = charge.usage();
            tx.sql
                    .insertInto(CHARGE)
                    .set(CHARGE.ADAPTER, adapter)
                    .set(CHARGE.REPLY_ID, charge.id())
                    .set(CHARGE.ATTEMPT_ID, attemptId)
                    .set(CHARGE.AT_MS, charge.at().toEpochMilli())
                    .set(CHARGE.MODEL, charge.model())
                    .set(CHARGE.INPUT_TOKENS, usage.inputTokens())
                    .set(CHARGE.CACHED_TOKENS, usage.cachedTokens())
                    .set(CHARGE.OUTPUT_TOKENS, usage.outputTokens())
                    .set(CHARGE.COST_USD, usage.costUsd())
                    .onConflict(CHARGE.ADAPTER, CHARGE.REPLY_ID)
                    .doUpdate()
                    .set(CHARGE.OUTPUT_TOKENS, usage.outputTokens())
                    .set(CHARGE.COST_USD, DSL.coalesce(DSL.excluded(CHARGE.COST_USD), CHARGE.COST_USD))
                    .where(CHARGE.ATTEMPT_ID.eq(attemptId))
                    .execute();
        }
        addUp(attemptId);
    }

    public List<String> unpricedModels(String attemptId) {
        return tx.sql
                .selectDistinct(CHARGE.MODEL)
                .from(CHARGE)
                .where(CHARGE.ATTEMPT_ID.eq(attemptId), CHARGE.COST_USD.isNull(), CHARGE.MODEL.isNotNull())
                .fetch(CHARGE.MODEL);
    }

    /** Computes the cost of the model's replies that have none yet. Prices are per million tokens. */
    public void price(String attemptId, String model, double input, double cached, double output) {
        tx.sql
                .update(CHARGE)
                .set(
                        CHARGE.COST_USD,
                        DSL.val(input)
                                .mul(CHARGE.INPUT_TOKENS)
                                .plus(DSL.val(cached).mul(CHARGE.CACHED_TOKENS))
                                .plus(DSL.val(output).mul(CHARGE.OUTPUT_TOKENS))
                                .div(TOKENS_PER_PRICE))
                .where(CHARGE.ATTEMPT_ID.eq(attemptId), CHARGE.COST_USD.isNull(), CHARGE.MODEL.eq(model))
                .execute();
        addUp(attemptId);
    }

    public Optional<TokenUsage> total(String attemptId) {
        return tx
                .sql
                .select(CHARGE.INPUT_TOKENS, CHARGE.CACHED_TOKENS, CHARGE.OUTPUT_TOKENS, CHARGE.COST_USD)
                .from(CHARGE)
                .where(CHARGE.ATTEMPT_ID.eq(attemptId))
                .fetch(row -> new TokenUsage(row.value1(), row.value2(), row.value3(), row.value4()))
                .stream()
                .reduce(TokenUsage::plus);
    }

    /** The total usage of each attempt that has any. */
    public Map<String, TokenUsage> totals() {
        return tx.sql
                .select(
                        CHARGE.ATTEMPT_ID,
                        CHARGE.INPUT_TOKENS,
                        CHARGE.CACHED_TOKENS,
                        CHARGE.OUTPUT_TOKENS,
                        CHARGE.COST_USD)
                .from(CHARGE)
                .collect(Collectors.toMap(
                        row -> row.value1(),
                        row -> new TokenUsage(row.value2(), row.value3(), row.value4(), row.value5()),
                        TokenUsage::plus));
    }

    /** The sum over an attempt's replies. */
    static <T extends Number> Field<T> sum(Field<T> amount) {
        return DSL.field(DSL.select(DSL.aggregate("sum", amount.getType(), amount))
                .from(CHARGE)
                .where(CHARGE.ATTEMPT_ID.eq(ATTEMPT.ID)));
    }

    private void addUp(String attemptId) {
        tx.sql
                .update(ATTEMPT)
                .set(
                        ATTEMPT.TOKENS,
                        sum(CHARGE.INPUT_TOKENS.plus(CHARGE.CACHED_TOKENS).plus(CHARGE.OUTPUT_TOKENS)))
                .set(ATTEMPT.COST_USD, sum(CHARGE.COST_USD))
                .where(ATTEMPT.ID.eq(attemptId))
                .execute();
        tx.changed("attempt", attemptId);
    }

    private List<Session> where(Condition condition) {
        return tx.sql
                .selectFrom(AGENT_SESSION)
                .where(condition)
                .orderBy(AGENT_SESSION.ACTIVE_MS.desc(), AGENT_SESSION.SEQ.desc())
                .fetch(row -> new Session(
                        row.get(AGENT_SESSION.ATTEMPT_ID),
                        row.get(AGENT_SESSION.ADAPTER),
                        row.get(AGENT_SESSION.SESSION_ID),
                        row.get(AGENT_SESSION.TRANSCRIPT_PATH),
                        row.get(AGENT_SESSION.DIRECTORY)));
    }
}
