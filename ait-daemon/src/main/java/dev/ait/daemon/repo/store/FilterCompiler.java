package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_CHECK;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_COMMIT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_FILE;
import static dev.ait.daemon.repo.store.generated.Tables.CHARGE;
import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT_TAG;

import dev.ait.daemon.base.LegacyIds;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.FilterField;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.SortOrder;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.wire.EventPayload;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.OrderField;
import org.jooq.Record1;
import org.jooq.SelectConditionStep;
import org.jooq.TableField;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Turns a {@link Filter} into a condition whose values are all bound, and which is never SQL's NULL. */
final class FilterCompiler {
    private static final Set<FilterField> IDS = Set.of(FilterField.ID, FilterField.INTENT_ID, FilterField.ATTEMPT_ID);

    private final Level listed;
    private final Strategy strategy;

    /** What is being listed. An attempt is joined to its intent, and an event to both. */
    enum Level {
        INTENT,
        ATTEMPT,
        EVENT
    }

    /** How the condition finds rows. Both strategies give the same result. */
    enum Strategy {
        /** Tests one row after another, which is faster when many rows match. */
        ROW_BY_ROW,
        /** Starts from an index if there is one, which is faster when few rows match. */
        BY_INDEX
    }

    /**
     * Where a field's values are.
     *
     * @param some for a field with several values, turns a condition on one value into a condition on the row that has
     *     it
     */
    private record Source(
            Field<?> column, boolean ofAttempt, @Nullable UnaryOperator<Condition> some) {}

    FilterCompiler(Level listed, Strategy strategy) {
        this.strategy = strategy;
        this.listed = listed;
    }

    boolean isRowByRow() {
        return strategy == Strategy.ROW_BY_ROW;
    }

    List<OrderField<?>> order(List<SortOrder> order) {
        return order.stream().<OrderField<?>>map(this::order).toList();
    }

    private OrderField<?> order(SortOrder sort) {
        Source source = source(sort.field());
        if (source.some() != null || (source.ofAttempt() && listed == Level.INTENT)) {
            throw new AitException(
                    ErrorCode.USAGE,
                    "cannot sort by '%s': each %s can have several"
                            .formatted(sort.field().text(), listed.name().toLowerCase(Locale.ROOT)));
        }
        return (sort.descending() ? source.column().desc() : source.column().asc()).nullsLast();
    }

    Condition compile(Filter.Node filter) {
        if (filter instanceof Filter.And and) {
            return and.parts().isEmpty() ? DSL.trueCondition() : DSL.and(compile(and.parts()));
        }
        if (filter instanceof Filter.Or or) {
            return or.parts().isEmpty() ? DSL.falseCondition() : DSL.or(compile(or.parts()));
        }
        if (filter instanceof Filter.Not not) {
            return DSL.not(compile(not.part()));
        }
        if (filter instanceof Filter.Presence presence) {
            Source source = source(presence.field());
            Condition present = holds(source, source.column().isNotNull());
            return ofListed(source, presence.present() ? present : DSL.not(present));
        }
        return compare((Filter.Comparison) filter);
    }

    private List<Condition> compile(List<Filter.Node> parts) {
        return parts.stream().map(this::compile).toList();
    }

    private Condition compare(Filter.Comparison comparison) {
        if (comparison.field() == FilterField.TAGS && comparison.operator() == Filter.Operator.NOT_EQUAL) {
            return DSL.not(
                    compare(new Filter.Comparison(FilterField.TAGS, Filter.Operator.EQUAL, comparison.values())));
        }
        Source source = source(comparison.field());
        List<Object> values = IDS.contains(comparison.field())
                ? comparison.values().stream()
                        .<Object>map(id -> LegacyIds.current((String) id))
                        .toList()
                : comparison.values();
        Condition test = test(source.column(), comparison.operator(), values);
        Condition narrow = IndexableConditions.of(comparison, test, strategy == Strategy.BY_INDEX);
        return ofListed(source, holds(source, source.column().isNotNull().and(narrow)));
    }

    private static <T> Condition test(Field<T> column, Filter.Operator operator, List<Object> values) {
        List<? extends Field<T>> bound =
                values.stream().map(value -> DSL.val(value, column)).toList();
        return switch (operator) {
            case EQUAL -> column.eq(bound.get(0));
            case NOT_EQUAL -> column.ne(bound.get(0));
            case LESS -> column.lt(bound.get(0));
            case GREATER -> column.gt(bound.get(0));
            case AT_MOST -> column.le(bound.get(0));
            case AT_LEAST -> column.ge(bound.get(0));
            // LIKE would ignore case, and give % and _ a meaning.
            case CONTAINS ->
                DSL.function("instr", Integer.class, column, bound.get(0)).gt(DSL.inline(0));
            case IN -> column.in(bound);
        };
    }

    private static Condition holds(Source source, Condition test) {
        UnaryOperator<Condition> some = source.some();
        return some == null ? test : some.apply(test);
    }

    /** A condition on attempts is true of an intent if it is true of one of its attempts. */
    private Condition ofListed(Source source, Condition condition) {
        return listed != Level.INTENT || !source.ofAttempt()
                ? condition
                : some(INTENT.ID, ATTEMPT.INTENT_ID, condition);
    }

    /** Whether a row that refers to the owner passes the test. */
    private Condition some(Field<String> owner, TableField<?, String> reference, Condition test) {
        SelectConditionStep<Record1<String>> rows =
                DSL.select(reference).from(reference.getTable()).where(test);
        // SQLite would turn a plain EXISTS into a join, and then start from the wrong end.
        return strategy == Strategy.BY_INDEX
                ? owner.in(rows)
                : DSL.field(rows.and(reference.eq(owner)).limit(DSL.inline(1))).isNotNull();
    }

    private Source source(FilterField field) {
        return switch (field) {
            case ID ->
                switch (listed) {
                    case INTENT -> intent(INTENT.ID);
                    case ATTEMPT -> attempt(ATTEMPT.ID);
                    case EVENT -> event(EVENT.EVENT_ID);
                };
            case INTENT_ID -> intent(INTENT.ID);
            case STATUS -> intent(INTENT.STATUS);
            case KIND -> intent(INTENT.KIND);
            case TITLE -> intent(INTENT.TITLE);
            case DESCRIPTION -> intent(INTENT.DESCRIPTION);
            case CREATED_AT -> intent(INTENT.CREATED_AT);
            case ACTOR_TYPE -> intent(INTENT.ACTOR_TYPE);
            case ACTOR_ID -> intent(INTENT.ACTOR_ID);
            case TAGS -> tags();
            case ATTEMPT_ID -> attempt(ATTEMPT.ID);
            case NAME -> attempt(ATTEMPT.NAME);
            case BRANCH -> attempt(ATTEMPT.BRANCH);
            case AGENT_ID -> attempt(ATTEMPT.AGENT_ID);
            case AGENT_MODEL -> attempt(ATTEMPT.AGENT_MODEL);
            case AGENT_HARNESS -> attempt(ATTEMPT.AGENT_HARNESS);
            case REPORTED_STATUS -> attempt(ATTEMPT.REPORTED_STATUS);
            case VERIFIED_STATUS -> attempt(ATTEMPT.VERIFIED_STATUS);
            case STARTED_AT -> attempt(ATTEMPT.STARTED_AT);
            case ENDED_AT -> attempt(ATTEMPT.ENDED_AT);
            case WORKSPACE_KIND -> attempt(ATTEMPT.WORKSPACE_KIND);
            case QUESTION -> attempt(ATTEMPT.QUESTION);
            case BASE_OID -> attempt(ATTEMPT.BASE_OID);
            case FILES_READ -> files(FileKind.READ);
            case FILES_TOUCHED -> files(FileKind.TOUCHED);
            case FILES_CHANGED -> files(FileKind.CHANGED);
            case COMMIT_OID -> commits();
            case TOOL_CALLS -> attempt(ATTEMPT.TOOL_CALLS);
            case FILE_READS -> attempt(ATTEMPT.FILE_READS);
            case FILE_WRITES -> attempt(ATTEMPT.FILE_WRITES);
            case COMMANDS_RUN -> attempt(ATTEMPT.COMMANDS_RUN);
            case DURATION_MS -> attempt(ATTEMPT.DURATION_MS);
            case TESTS_RUN -> attempt(ATTEMPT.TESTS_RUN);
            case TESTS_PASSED -> attempt(ATTEMPT.TESTS_PASSED);
            case TESTS_FAILED -> attempt(ATTEMPT.TESTS_FAILED);
            case LINT_PASSED -> attempt(ATTEMPT.LINT_PASSED);
            case BUILD_PASSED -> attempt(ATTEMPT.BUILD_PASSED);
            case TOKENS -> attempt(ATTEMPT.TOKENS);
            case INPUT_TOKENS -> attempt(SessionTable.sum(CHARGE.INPUT_TOKENS));
            case CACHED_TOKENS -> attempt(SessionTable.sum(CHARGE.CACHED_TOKENS));
            case OUTPUT_TOKENS -> attempt(SessionTable.sum(CHARGE.OUTPUT_TOKENS));
            case COST -> attempt(ATTEMPT.COST_USD);
            case CHECK_COMMAND -> checks(ATTEMPT_CHECK.COMMAND);
            case CHECK_SOURCE -> checks(ATTEMPT_CHECK.SOURCE);
            case CHECK_PASSED -> checks(DSL.field(ATTEMPT_CHECK.EXIT_CODE.eq(DSL.inline(0))));
            case PROMPT -> event(DSL.when(EVENT.KIND.eq(DSL.inline(Observation.Kind.PROMPT.text())), EVENT.TEXT));
            case TOOL -> event(EVENT.TOOL);
            case COMMAND ->
                event(DSL.when(EVENT.CATEGORY.eq(DSL.inline(EventPayload.Category.COMMAND.text())), EVENT.TEXT));
            case EVENT_KIND -> event(EVENT.KIND);
            case EVENT_AT ->
                event(DSL.function(
                        "strftime",
                        String.class,
                        DSL.inline("%Y-%m-%dT%H:%M:%SZ"),
                        EVENT.AT_MS.div(DSL.inline(1000)),
                        DSL.inline("unixepoch")));
            case EVENT_TEXT -> event(EVENT.TEXT);
            case EVENT_CATEGORY -> event(EVENT.CATEGORY);
            case EVENT_SUCCESS -> event(EVENT.SUCCESS);
            case EVENT_DURATION_MS -> event(EVENT.DURATION_MS);
        };
    }

    /**
     * An event's field: a single value when events are listed, otherwise a list with a value for each of the attempt's
     * events.
     */
    private Source event(Field<?> column) {
        return new Source(
                column, true, listed == Level.EVENT ? null : test -> some(ATTEMPT.ID, EVENT.ATTEMPT_ID, test));
    }

    private Source checks(Field<?> column) {
        return new Source(column, true, test -> some(ATTEMPT.ID, ATTEMPT_CHECK.ATTEMPT_ID, test));
    }

    private static Source intent(Field<?> column) {
        return new Source(column, false, null);
    }

    private static Source attempt(Field<?> column) {
        return new Source(column, true, null);
    }

    private Source tags() {
        return new Source(INTENT_TAG.TAG, false, test -> some(INTENT.ID, INTENT_TAG.INTENT_ID, test));
    }

    private Source files(FileKind kind) {
        return new Source(
                ATTEMPT_FILE.PATH,
                true,
                test -> some(
                        ATTEMPT.ID,
                        ATTEMPT_FILE.ATTEMPT_ID,
                        ATTEMPT_FILE.KIND.eq(DSL.inline(kind.text())).and(test)));
    }

    /** Rewritten commits count: a hash noted before a rebase still finds its attempt. */
    private Source commits() {
        return new Source(ATTEMPT_COMMIT.OID, true, test -> some(ATTEMPT.ID, ATTEMPT_COMMIT.ATTEMPT_ID, test));
    }
}
