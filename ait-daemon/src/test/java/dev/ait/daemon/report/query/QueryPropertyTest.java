package dev.ait.daemon.report.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random queries, answered by the database and by a plain reading of docs/query.md. */
class QueryPropertyTest {
    private static final List<String> WORDS = List.of("", "a", "A", "ab", "a%", "a_", "b", "é", "q\"\\", "'");
    private static final List<String> INTENT_FIELDS = List.of("title", "kind", "tags");
    private static final List<String> ATTEMPT_FIELDS =
            List.of("agent.model", "files_changed", "observed.tests_run", "observed.lint_passed");

    private final Random random = new Random(11);
    private final List<Row> intents = new ArrayList<>();
    private final List<Row> attempts = new ArrayList<>();

    /** An attempt's fields include its intent's. An absent value is an empty list. */
    private record Row(String id, Map<String, List<?>> fields, List<Row> attempts) {}

    /** Precedence is 0 for OR, 1 for AND and 2 for the rest. */
    private record Query(String text, int precedence, Predicate<Row> matches) {
        String within(int outer) {
            return precedence < outer ? "(" + text + ")" : text;
        }
    }

    @Test
    void theDatabaseAgreesWithAPlainEvaluator(@TempDir Path dir) {
        try (Store store = Store.open(dir.resolve("state.sqlite3"), dir, Clock.systemUTC())) {
            store.update(tx -> IntStream.range(0, 20).forEach(i -> addIntent(tx, "i" + i)));
            QueryService service = new QueryService(store);
            PageRequest page = new PageRequest(1000, 0);
            for (int round = 0; round < 500; round++) {
                Query query = query(random.nextInt(5));
                Filter filter = QueryParser.parse(query.text(), Instant.now());
                assertThat(service.attempts(filter, page).stream().map(Attempt::id))
                        .as("attempts where %s", query.text())
                        .containsExactlyElementsOf(matching(attempts, query));
                // With an order, the search starts from its indexes.
                assertThat(service.attempts(filter, QueryParser.order("workspace.kind"), page).stream()
                                .map(Attempt::id))
                        .as("sorted attempts where %s", query.text())
                        .containsExactlyElementsOf(matching(attempts, query));
                assertThat(service.intents(filter, page).stream().map(Intent::id))
                        .as("intents where %s", query.text())
                        .containsExactlyElementsOf(matching(intents, query));
            }
        }
    }

    private static List<String> matching(List<Row> rows, Query query) {
        return rows.stream().filter(query.matches()).map(Row::id).toList();
    }

    private void addIntent(Transaction tx, String id) {
        String title = pick(WORDS);
        List<String> kind = words(1);
        List<String> tags = words(3);
        SampleRecords.intent(tx, id, title, orNull(kind), tags);
        Row intent = new Row(id, Map.of("title", List.of(title), "kind", kind, "tags", tags), new ArrayList<>());
        intents.add(0, intent);
        for (int left = random.nextInt(4); left > 0; left--) {
            addAttempt(tx, id + "a" + left, intent);
        }
    }

    private void addAttempt(Transaction tx, String id, Row intent) {
        List<String> model = words(1);
        List<String> files = words(3);
        long tests = random.nextInt(4);
        List<Boolean> lint = pick(List.of(List.of(), List.of(true), List.of(false)));
        SampleRecords.attempt(tx, id, intent.id())
                .model(orNull(model))
                .checks(new EventPayload.Verification(tests, null, null, orNull(lint), null))
                .save();
        tx.evidence().replaceFiles(id, FileKind.CHANGED, files);
        Map<String, List<?>> fields = new HashMap<>(intent.fields());
        fields.put("agent.model", model);
        fields.put("files_changed", files);
        fields.put("observed.tests_run", List.of(tests));
        fields.put("observed.lint_passed", lint);
        Row attempt = new Row(id, fields, List.of());
        intent.attempts().add(attempt);
        attempts.add(0, attempt);
    }

    private Query query(int depth) {
        if (depth == 0) {
            return comparison(pick(random.nextBoolean() ? INTENT_FIELDS : ATTEMPT_FIELDS));
        }
        Query a = query(depth - 1);
        Query b = query(random.nextInt(depth));
        return pick(List.of(
                new Query(a.text() + " or " + b.text(), 0, a.matches().or(b.matches())),
                new Query(a.within(1) + " AND " + b.within(1), 1, a.matches().and(b.matches())),
                new Query("Not " + a.within(2), 2, a.matches().negate())));
    }

    private Query comparison(String field) {
        String operator = pick(
                switch (field) {
                    case "tags" -> List.of("=", "!=", "IN", "~", "= NULL", "!= NULL");
                    case "observed.lint_passed" -> List.of("=", "!=", "IN", "= NULL", "!= NULL");
                    case "observed.tests_run" -> List.of("=", "!=", "IN", "<", ">", "<=", ">=");
                    default -> List.of("=", "!=", "IN", "~", "<", ">", "<=", ">=", "= NULL", "!= NULL");
                });
        Object first = value(field);
        Object second = value(field);
        Predicate<List<?>> test = values -> switch (operator) {
            case "= NULL" -> values.isEmpty();
            case "!= NULL" -> !values.isEmpty();
            case "IN" -> values.contains(first) || values.contains(second);
            default ->
                field.equals("tags") && operator.equals("!=")
                        ? !values.contains(first)
                        : values.stream().anyMatch(value -> compare(value.toString(), operator, first.toString()));
        };
        String operand = operator.equals("IN") ? "(" + literal(first) + "," + literal(second) + ")" : literal(first);
        Predicate<Row> own = row -> test.test(row.fields().get(field));
        return new Query(
                field + " " + operator + (operator.endsWith("NULL") ? "" : operand),
                2,
                row -> row.fields().containsKey(field)
                        ? own.test(row)
                        : row.attempts().stream().anyMatch(own));
    }

    /** Numbers here have one digit, so they order as text does. */
    private static boolean compare(String value, String operator, String operand) {
        int order = value.compareTo(operand);
        return switch (operator) {
            case "=" -> order == 0;
            case "!=" -> order != 0;
            case "<" -> order < 0;
            case ">" -> order > 0;
            case "<=" -> order <= 0;
            case ">=" -> order >= 0;
            default -> value.contains(operand);
        };
    }

    private Object value(String field) {
        return switch (field) {
            case "observed.lint_passed" -> random.nextBoolean();
            case "observed.tests_run" -> random.nextLong(4);
            default -> pick(WORDS);
        };
    }

    private static String literal(Object value) {
        return value instanceof String text
                ? '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"'
                : value.toString();
    }

    private List<String> words(int most) {
        return Stream.generate(() -> pick(WORDS))
                .limit(random.nextInt(most + 1))
                .toList();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static <T> @Nullable T orNull(List<T> value) {
        return value.isEmpty() ? null : value.get(0);
    }
}
