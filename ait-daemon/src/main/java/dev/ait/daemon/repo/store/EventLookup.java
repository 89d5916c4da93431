package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.generated.Tables.TURN_BOUNDARY;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** The prompts, tool calls and answers of attempts, as provenance needs them. */
public final class EventLookup {
    private static final PreparedSql BOUNDARY = new PreparedSql(sql ->
            sql.selectFrom(TURN_BOUNDARY).where(TURN_BOUNDARY.ATTEMPT_ID.eq(argument(1, TURN_BOUNDARY.ATTEMPT_ID))));

    private static final PreparedSql SET_BOUNDARY = new PreparedSql(sql -> sql.insertInto(TURN_BOUNDARY)
            .set(TURN_BOUNDARY.ATTEMPT_ID, argument(1, TURN_BOUNDARY.ATTEMPT_ID))
            .set(TURN_BOUNDARY.AT_MS, argument(2, TURN_BOUNDARY.AT_MS))
            .set(TURN_BOUNDARY.ENDS_TURN, argument(3, TURN_BOUNDARY.ENDS_TURN))
            .onConflict(TURN_BOUNDARY.ATTEMPT_ID)
            .doUpdate()
            .set(TURN_BOUNDARY.AT_MS, argument(2, TURN_BOUNDARY.AT_MS))
            .set(TURN_BOUNDARY.ENDS_TURN, argument(3, TURN_BOUNDARY.ENDS_TURN)));

    private static final PreparedSql LAST =
            new PreparedSql(sql -> sql.select(EVENT.EVENT_ID, EVENT.KIND, EVENT.AT_MS, EVENT.TOOL, EVENT.TEXT)
                    .from(EVENT)
                    .where(
                            EVENT.ATTEMPT_ID.eq(argument(1, EVENT.ATTEMPT_ID)),
                            EVENT.KIND.eq(argument(2, EVENT.KIND)),
                            EVENT.AT_MS.between(argument(3, EVENT.AT_MS), argument(4, EVENT.AT_MS)))
                    .orderBy(EVENT.AT_MS.desc(), EVENT.SEQ.desc())
                    .limit(argument(5, EVENT.SEQ)));

    private final Transaction tx;

    /** A prompt, tool call or answer. {@code text} is the prompt, or the command or pattern that the tool was given. */
    public record Event(
            String id,
            Observation.Kind kind,
            long atMs,
            @Nullable String tool,
            @Nullable String text) {}

    /** The last start or end of a turn at which the attempt's files were checkpointed. */
    public record Boundary(long atMs, boolean endsTurn) {}

    EventLookup(Transaction tx) {
        this.tx = tx;
    }

    public Optional<Boundary> boundary(String attemptId) {
        return tx
                .connection
                .fetch(
                        BOUNDARY,
                        row -> new Boundary(row.get(TURN_BOUNDARY.AT_MS), row.get(TURN_BOUNDARY.ENDS_TURN)),
                        attemptId)
                .stream()
                .findFirst();
    }

    public void setBoundary(String attemptId, Boundary boundary) {
        tx.connection.execute(SET_BOUNDARY, attemptId, boundary.atMs(), boundary.endsTurn());
    }

    /** By event id. */
    public Map<String, Event> find(String attemptId, Collection<String> eventIds) {
        return newest(EVENT.ATTEMPT_ID.eq(attemptId).and(EVENT.EVENT_ID.in(eventIds)), eventIds.size()).stream()
                .collect(Collectors.toMap(Event::id, moment -> moment));
    }

    /** The last events of these kinds between two times, newest first. Times are milliseconds since the epoch. */
    public List<Event> last(int limit, String attemptId, long fromMs, long toMs, Observation.Kind... kinds) {
        if (kinds.length == 1) {
            return tx.connection.fetch(LAST, EventLookup::toEvent, attemptId, kinds[0].text(), fromMs, toMs, limit);
        }
        Condition wanted = EVENT.ATTEMPT_ID
                .eq(attemptId)
                .and(EVENT.KIND.in(
                        Arrays.stream(kinds).map(Observation.Kind::text).toList()))
                .and(EVENT.AT_MS.between(fromMs, toMs));
        return newest(wanted, limit);
    }

    private List<Event> newest(Condition condition, int limit) {
        return tx.sql
                .select(EVENT.EVENT_ID, EVENT.KIND, EVENT.AT_MS, EVENT.TOOL, EVENT.TEXT)
                .from(EVENT)
                .where(condition)
                .orderBy(EVENT.AT_MS.desc(), EVENT.SEQ.desc())
                .limit(limit)
                .fetch(row -> toEvent(ResultRow.of(row)));
    }

    private static Event toEvent(ResultRow row) {
        return new Event(
                row.get(EVENT.EVENT_ID),
                Transaction.constant(Observation.Kind.class, row.get(EVENT.KIND)),
                row.get(EVENT.AT_MS),
                row.get(EVENT.TOOL),
                row.get(EVENT.TEXT));
    }
}
