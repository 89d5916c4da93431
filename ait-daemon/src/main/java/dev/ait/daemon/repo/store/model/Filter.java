package dev.ait.daemon.repo.store.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition on attempts or intents. Unlike a condition in SQL, it is always true or false, never null. See
 * docs/query.md.
 */
public record Filter(Node root) {
    public static final Filter ALL = new Filter(new And(List.of()));

    /** The field must be one that holds text. */
    public static Filter equal(String field, String value) {
        FilterField known =
                FilterField.named(field).orElseThrow(() -> new IllegalArgumentException("no field " + field));
        return new Filter(new Comparison(known, Operator.EQUAL, List.of(value)));
    }

    /** Adds a test for equality, unless there is no value. */
    public Filter andIfGiven(String field, @Nullable String value) {
        return value == null ? this : and(equal(field, value));
    }

    /** Leaves out the attempts whose agent only answered, and their intents. */
    public Filter withoutQuestions() {
        return and(new Filter(new Not(new Comparison(FilterField.QUESTION, Operator.EQUAL, List.of(true)))));
    }

    public Filter and(Filter other) {
        return new Filter(new And(List.of(root, other.root)));
    }

    public sealed interface Node {}

    public record And(List<Node> parts) implements Node {}

    public record Or(List<Node> parts) implements Node {}

    public record Not(Node part) implements Node {}

    /** Whether the field has a value, or for a list, any values. */
    public record Presence(FilterField field, boolean present) implements Node {}

    /** False where the field has no value. Only {@link Operator#IN} takes several values. */
    public record Comparison(FilterField field, Operator operator, List<Object> values) implements Node {
        public Comparison {
            values = List.copyOf(values);
            if (!field.type().allows(operator)
                    || !values.stream().allMatch(field.type()::holds)
                    || (operator != Operator.IN && values.size() != 1)) {
                throw new IllegalArgumentException(
                        "cannot compare %s %s %s".formatted(field.text(), operator.symbol(), values));
            }
        }
    }

    public enum Operator {
        EQUAL("="),
        NOT_EQUAL("!="),
        LESS("<"),
        GREATER(">"),
        AT_MOST("<="),
        AT_LEAST(">="),
        CONTAINS("~"),
        IN("IN");

        private final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }
    }
}
