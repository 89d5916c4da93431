package dev.ait.daemon.report.query;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.Filter.Operator;
import dev.ait.daemon.repo.store.model.FilterField;
import dev.ait.daemon.repo.store.model.SortOrder;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the language of docs/query.md, checking fields and types as it goes. */
public final class QueryParser {
    static final int MAX_LENGTH = 65_536;
    static final int MAX_NESTING = 50;

    /** SQLite parses a chain of conditions as a nested tree, and refuses one that is more than 1000 deep. */
    static final int MAX_COMPARISONS = 250;

    /** Past 999 values jOOQ stops binding them, and writes them into the statement. */
    static final int MAX_VALUES = 900;

    private static final List<String> CONNECTIVES = List.of("AND", "OR", "NOT", "IN");

    private final String query;
    private final Instant now;
    private final QueryLexer lexer;
    private QueryToken token;
    private int comparisons;
    private int values;

    private QueryParser(String query, Instant now) {
        this.now = now;
        this.query = query;
        this.lexer = new QueryLexer(query);
        this.token = lexer.next();
    }

    /**
     * A blank query matches everything. Relative times such as {@code 7d} count back from {@code now}.
     *
     * @throws AitException with {@link ErrorCode#USAGE}, pointing at the first mistake
     */
    public static Filter parse(String query, Instant now) {
        if (query.length() > MAX_LENGTH) {
            throw QueryErrors.at(query, MAX_LENGTH, "a query can have at most " + MAX_LENGTH + " characters");
        }
        if (query.isBlank()) {
            return Filter.ALL;
        }
        QueryParser parser = new QueryParser(query, now);
        Filter filter = new Filter(parser.disjunction(0));
        if (parser.token.kind() != QueryToken.Kind.END) {
            throw parser.error("expected AND, OR or the end of the query");
        }
        return filter;
    }

    /**
     * Parses a comma-separated list of sort fields. A leading dash or a trailing {@code :desc} sorts a field in
     * descending order.
     */
    public static List<SortOrder> order(String fields) {
        List<SortOrder> order = new ArrayList<>();
        for (String part : fields.isBlank() ? new String[0] : fields.split(",", -1)) {
            String key = part.strip();
            String name = key.replaceFirst("^-", "").replaceFirst("(?i)[: ](asc|desc)$", "");
            if (name.contains(":")) {
                throw new AitException(
                        ErrorCode.USAGE,
                        "cannot sort by '%s': the direction must be asc or desc".formatted(Texts.clip(key, 60)));
            }
            FilterField field = FilterField.named(name)
                    .orElseThrow(() -> new AitException(
                                    ErrorCode.USAGE, "cannot sort by the unknown field '" + Texts.clip(name, 60) + "'")
                            .hint(FieldHints.forUnknown(name)));
            order.add(new SortOrder(field, key.startsWith("-") || key.matches("(?i).*[: ]desc")));
        }
        return order.stream().distinct().toList();
    }

    private Filter.Node disjunction(int depth) {
        List<Filter.Node> parts = separated("OR", () -> conjunction(depth));
        return parts.size() == 1 ? parts.get(0) : new Filter.Or(parts);
    }

    private Filter.Node conjunction(int depth) {
        List<Filter.Node> parts = separated("AND", () -> term(depth));
        return parts.size() == 1 ? parts.get(0) : new Filter.And(parts);
    }

    private Filter.Node term(int depth) {
        if (depth == MAX_NESTING && (token.is("NOT") || token.is("("))) {
            throw error("parentheses and NOT can nest at most " + MAX_NESTING + " deep");
        }
        if (accept("NOT")) {
            return new Filter.Not(term(depth + 1));
        }
        if (accept("(")) {
            Filter.Node inner = disjunction(depth + 1);
            expect(")", "expected AND, OR or ')'");
            return inner;
        }
        return comparison();
    }

    private Filter.Node comparison() {
        if (++comparisons > MAX_COMPARISONS) {
            throw error("a query can have at most " + MAX_COMPARISONS + " comparisons")
                    .hint("IN (…) compares a field with many values at once");
        }
        FilterField field = field();
        Operator operator = operator(field);
        if (operator == Operator.IN) {
            expect("(", "expected '(' and a list of values");
            List<Object> list = separated(",", () -> value(field));
            expect(")", "expected ',' or ')'");
            return new Filter.Comparison(field, operator, list);
        }
        if ((operator == Operator.EQUAL || operator == Operator.NOT_EQUAL) && accept("NULL")) {
            return new Filter.Presence(field, operator == Operator.NOT_EQUAL);
        }
        return new Filter.Comparison(field, operator, List.of(value(field)));
    }

    private FilterField field() {
        if (token.kind() != QueryToken.Kind.WORD || CONNECTIVES.stream().anyMatch(token::is)) {
            throw error("expected a field name");
        }
        String name = token.text();
        FilterField field = FilterField.named(name)
                .orElseThrow(() ->
                        error("unknown field '" + Texts.clip(name, 60) + "'").hint(FieldHints.forUnknown(name)));
        advance();
        return field;
    }

    private Operator operator(FilterField field) {
        List<Operator> operators = List.of(Operator.values());
        Optional<Operator> written =
                operators.stream().filter(each -> token.is(each.symbol())).findFirst();
        if (written.isEmpty() || !field.type().allows(written.get())) {
            String allowed = operators.stream()
                    .filter(field.type()::allows)
                    .map(Operator::symbol)
                    .collect(Collectors.joining(" "));
            AitException error =
                    error(written.map(each -> "cannot use %s on '%s'".formatted(each.symbol(), field.text()))
                            .orElse("expected an operator"));
            throw error.hint(
                    token.is("NOT")
                            ? "NOT goes before the field: NOT %s IN (…)".formatted(field.text())
                            : "'%s' takes %s".formatted(field.text(), allowed));
        }
        advance();
        return written.get();
    }

    private Object value(FilterField field) {
        if (++values > MAX_VALUES) {
            throw error("a query can have at most " + MAX_VALUES + " values");
        }
        if (token.is("NULL")) {
            throw error("NULL goes only with = and !=");
        }
        Object value = literal();
        if (field.type() == FilterField.Type.TIME) {
            value = RelativeTimes.relative(token.text(), now)
                    .<Object>map(Times::text)
                    .orElse(value);
        }
        if (value == null || !field.type().holds(value)) {
            throw wrongValue(field);
        }
        advance();
        return value;
    }

    private @Nullable Object literal() {
        return switch (token.kind()) {
            case STRING -> token.text();
            case NUMBER -> number();
            case WORD -> (token.is("TRUE") || token.is("FALSE")) ? token.is("TRUE") : null;
            case AGE, SYMBOL, END -> null;
        };
    }

    private Object number() {
        if (token.text().contains(".")) {
            return Double.parseDouble(token.text());
        }
        try {
            return Long.parseLong(token.text());
        } catch (NumberFormatException e) {
            throw error("this number is too large");
        }
    }

    private AitException wrongValue(FilterField field) {
        String wanted = switch (field.type()) {
            case TEXT, TAG -> "text in double quotes";
            case TIME -> "a time such as 7d, or text in double quotes";
            case INTEGER -> "a whole number";
            case DECIMAL -> "a number";
            case BOOLEAN -> "TRUE or FALSE";
        };
        AitException error = error("expected %s for '%s'".formatted(wanted, field.text()));
        boolean bare = token.kind() == QueryToken.Kind.WORD || token.kind() == QueryToken.Kind.NUMBER;
        return bare && field.type().holds(token.text())
                ? error.hint("put the whole query in single quotes, so that the shell keeps its double quotes")
                : error;
    }

    private <T> List<T> separated(String separator, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(separator));
        return items;
    }

    private void expect(String spelling, String otherwise) {
        if (!accept(spelling)) {
            throw error(otherwise);
        }
    }

    private boolean accept(String spelling) {
        boolean found = token.is(spelling);
        if (found) {
            advance();
        }
        return found;
    }

    private void advance() {
        token = lexer.next();
    }

    private AitException error(String cause) {
        return QueryErrors.at(query, token.at(), cause);
    }
}
