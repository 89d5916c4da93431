package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.FilterCompiler.Level;
import dev.ait.daemon.repo.store.FilterCompiler.Strategy;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.repo.store.model.SortOrder;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptEvent;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.OrderField;
import org.jooq.Record;
import org.jooq.TableField;
import org.jooq.impl.DSL;

/**
 * Lists what a {@link Filter} matches, in the given order and then newest first. It scans the newest rows first,
 * because a common match fills a page from those. Only a rare match is searched for in all rows, through the indexes.
 */
public final class FilterSearch {
    private static final int RECENT_ROWS = 500;

    private final Transaction tx;

    /** Fetches a page from the rows that satisfy {@code recent}. */
    private interface Fetch<T> {
        List<T> page(FilterCompiler compiler, Condition recent);
    }

    FilterSearch(Transaction tx) {
        this.tx = tx;
    }

    public List<Attempt> attempts(Filter filter, List<SortOrder> order, PageRequest page) {
        return find(
                Level.ATTEMPT,
                order,
                page,
                (compiler, recent) -> tx.attempts()
                        .where(
                                recent.and(compiler.compile(filter.root())),
                                then(compiler.order(order), ATTEMPT.SEQ.desc()),
                                page));
    }

    public List<Attempt> attempts(Filter filter, PageRequest page) {
        return attempts(filter, List.of(), page);
    }

    public List<Intent> intents(Filter filter, List<SortOrder> order, PageRequest page) {
        return find(
                Level.INTENT,
                order,
                page,
                (compiler, recent) -> order.isEmpty()
                        ? tx.intents().where(recent.and(compiler.compile(filter.root())), page.limit(), page.offset())
                        : tx.sql
                                .select(INTENT.ID)
                                .from(INTENT)
                                .where(compiler.compile(filter.root()))
                                .orderBy(then(compiler.order(order), INTENT.SEQ.desc()))
                                .limit(page.limit())
                                .offset(page.offset())
                                .fetch(row -> tx.intents().get(row.value1())));
    }

    public List<Intent> intents(Filter filter, PageRequest page) {
        return intents(filter, List.of(), page);
    }

    /** Heartbeats are left out. */
    public List<AttemptEvent> events(Filter filter, List<SortOrder> order, PageRequest page) {
        return find(
                Level.EVENT,
                order,
                page,
                (compiler, recent) -> tx.sql
                        .select(EVENT.fields())
                        .select(ATTEMPT.NAME)
                        // To SQLite, a cross join fixes the order of the loops.
                        .from(
                                compiler.isRowByRow()
                                        ? EVENT.crossJoin(ATTEMPT)
                                        : EVENT.join(ATTEMPT).on(DSL.trueCondition()))
                        .join(INTENT)
                        .on(INTENT.ID.eq(ATTEMPT.INTENT_ID))
                        .where(ATTEMPT.ID.eq(EVENT.ATTEMPT_ID), EVENT.KIND.ne(Observation.Kind.HEARTBEAT.text()))
                        .and(recent)
                        .and(compiler.compile(filter.root()))
                        .orderBy(then(compiler.order(order), EVENT.AT_MS.desc(), EVENT.SEQ.desc()))
                        .limit(page.limit())
                        .offset(page.offset())
                        .fetch(FilterSearch::toEvent));
    }

    private <T> List<T> find(Level level, List<SortOrder> order, PageRequest page, Fetch<T> fetch) {
        if (order.isEmpty()) {
            FilterCompiler rowByRow = new FilterCompiler(level, Strategy.ROW_BY_ROW);
            long wanted = (long) page.limit() + page.offset();
            long rows = RECENT_ROWS + wanted;
            // The second try goes back as far as the first try's rate of matches suggests.
            for (int tries = 0; tries < 2; tries++) {
                Optional<Condition> recent = newest(level, rows);
                List<T> found = fetch.page(rowByRow, recent.orElse(DSL.noCondition()));
                if (found.size() == page.limit() || recent.isEmpty()) {
                    return found;
                }
                if (found.size() < 3) {
                    break;
                }
                rows *= 2 * wanted / (found.size() + page.offset());
            }
        }
        return fetch.page(new FilterCompiler(level, Strategy.BY_INDEX), DSL.noCondition());
    }

    /** A condition that selects at least that many of the newest rows. Empty if the table has no more than that. */
    private Optional<Condition> newest(Level level, long rows) {
        return switch (level) {
            case INTENT -> from(INTENT.SEQ, rows);
            case ATTEMPT -> from(ATTEMPT.SEQ, rows);
            case EVENT -> from(EVENT.AT_MS, rows);
        };
    }

    private <T> Optional<Condition> from(TableField<?, T> age, long rows) {
        return tx.sql
                .select(age)
                .from(age.getTable())
                .orderBy(age.desc())
                .limit(1)
                .offset(rows)
                .fetchOptional(age)
                .map(age::ge);
    }

    private static AttemptEvent toEvent(Record row) {
        return new AttemptEvent(
                row.get(EVENT.EVENT_ID),
                row.get(EVENT.ATTEMPT_ID),
                row.get(ATTEMPT.NAME),
                Times.text(Instant.ofEpochMilli(row.get(EVENT.AT_MS))),
                row.get(EVENT.KIND),
                row.get(EVENT.TEXT),
                row.get(EVENT.TOOL),
                row.get(EVENT.CATEGORY),
                row.get(EVENT.DURATION_MS),
                row.get(EVENT.SUCCESS),
                List.of(Json.read(
                        requireNonNullElse(row.get(EVENT.FILES_JSON), "[]"), EventPayload.FileAccess[].class)));
    }

    private static List<OrderField<?>> then(List<OrderField<?>> first, OrderField<?>... rest) {
        return Stream.concat(first.stream(), Stream.of(rest)).toList();
    }
}
