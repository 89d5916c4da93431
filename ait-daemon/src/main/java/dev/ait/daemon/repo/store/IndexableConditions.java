package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_FILE;
import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static dev.ait.daemon.repo.store.generated.Tables.KNOWN_PATH;

import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.Observation;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** Adds redundant conditions to a comparison, so that SQLite can answer it from an index. */
final class IndexableConditions {
    private static final int MAX_TRIGRAMS = 16;
    private static final Pattern TIME = Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?");

    private IndexableConditions() {}

    /** Without {@code fromAll} only a few rows are tested, so no condition is added that reads a whole index. */
    static Condition of(Filter.Comparison comparison, Condition test, boolean fromAll) {
        if (comparison.values().isEmpty() || !(comparison.values().get(0) instanceof String value)) {
            return test;
        }
        Filter.Operator operator = comparison.operator();
        boolean part = fromAll && operator == Filter.Operator.CONTAINS;
        return switch (comparison.field()) {
            case TITLE -> part ? test.and(having("title_trigram", INTENT.SEQ, value)) : test;
            case PROMPT ->
                test.and(EVENT.KIND.eq(DSL.inline(Observation.Kind.PROMPT.text())))
                        .and(part ? having("prompt_trigram", EVENT.SEQ, value) : DSL.noCondition());
            case COMMAND -> part ? test.and(having("command_trigram", EVENT.SEQ, value)) : test;
            case NAME, ATTEMPT_ID -> part ? test.and(attemptsWith(value)) : test;
            case FILES_READ, FILES_TOUCHED, FILES_CHANGED ->
                part
                        ? ATTEMPT_FILE.PATH.in(DSL.select(KNOWN_PATH.PATH)
                                .from(KNOWN_PATH)
                                .where("instr({0}, {1}) > 0", KNOWN_PATH.PATH, DSL.val(value)))
                        : test;
            // Tell the planner that a range of times usually selects few rows.
            case STARTED_AT, CREATED_AT -> fromAll ? DSL.condition("likelihood({0}, 0.001)", test) : test;
            case EVENT_AT ->
                millis(value).map(at -> test.and(around(operator, at))).orElse(test);
            default -> test;
        };
    }

    /** Selects a superset of the attempts whose id or name contains the text. */
    static Condition attemptsWith(String part) {
        return having("attempt_trigram", ATTEMPT.SEQ, part);
    }

    /** Selects the rows whose text has the value's trigrams. */
    private static Condition having(String index, Field<?> row, String value) {
        int[] characters = value.codePoints().toArray();
        String trigrams = IntStream.rangeClosed(0, characters.length - 3)
                .mapToObj(start -> new String(characters, start, 3))
                .filter(trigram -> trigram.codePoints().allMatch(IndexableConditions::isPlain))
                .distinct()
                .limit(MAX_TRIGRAMS)
                .map(trigram -> '"' + trigram.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(" AND "));
        return trigrams.isEmpty()
                ? DSL.noCondition()
                : DSL.condition(
                        "{0} in (select rowid from {1} where {1} match {2})", row, DSL.name(index), DSL.val(trigrams));
    }

    private static boolean isPlain(int character) {
        return character != 0
                && Character.getType(character) != Character.SURROGATE
                && (character < 0xfffd || character > 0xffff);
    }

    /** The range has a second of slack, because the comparison itself is on text, to the second. */
    private static Condition around(Filter.Operator operator, long atMs) {
        Condition from = EVENT.AT_MS.gt(atMs - 1000);
        Condition until = EVENT.AT_MS.lt(atMs + 1000);
        return switch (operator) {
            case GREATER, AT_LEAST -> from;
            case LESS, AT_MOST -> until;
            case EQUAL -> from.and(until);
            default -> DSL.noCondition();
        };
    }

    private static Optional<Long> millis(String time) {
        try {
            return Optional.of(time)
                    .filter(TIME.asMatchPredicate())
                    .map(text -> Instant.parse(text.endsWith("Z") ? text : text + "T00:00:00Z")
                            .toEpochMilli());
        } catch (DateTimeException notATime) {
            return Optional.empty();
        }
    }
}
