package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.generated.Tables.TURN_BOUNDARY;

import dev.ait.daemon.repo.store.model.Observation;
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
        return tx.sql
                .select(TURN_BOUNDARY.AT_MS, TURN_BOUNDARY.ENDS_TURN)
                .from(TURN_BOUNDARY)
                .where(TURN_BOUNDARY.ATTEMPT_ID.eq(attemptId))
                .fetchOptional(row -> new Boundary(row.value1(), row.value2()));
    }

    public void setBoundary(String attemptId, Boundary boundary) {
        tx.sql
                .insertInto(TURN_BOUNDARY)
                .values(attemptId, boundary.atMs(), boundary.endsTurn())
                .onConflict(TURN_BOUNDARY.ATTEMPT_ID)
                .doUpdate()
                .set(TURN_BOUNDARY.AT_MS, boundary.atMs())
                .set(TURN_BOUNDARY.ENDS_TURN, boundary.endsTurn())
                .execute();
    }

    /** By event id. */
    public Map<String, Event> find(String attemptId, Collection<String> eventIds) {
        return newest(EVENT.ATTEMPT_ID.eq(attemptId).and(EVENT.EVENT_ID.in(eventIds)), eventIds.size()).stream()
                .collect(Collectors.toMap(Event::id, moment -> moment));
    }

    /** The last events of these kinds between two times, newest first. Times are milliseconds since the epoch. */
    public List<Event> last(int limit, String attemptId, long fromMs, long toMs, Observation.Kind... kinds) {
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
                .fetch(row -> new Event(
                        row.value1(),
                        Transaction.constant(Observation.Kind.class, row.value2()),
                        row.value3(),
                        row.value4(),
                        row.value5()));
    }
}
