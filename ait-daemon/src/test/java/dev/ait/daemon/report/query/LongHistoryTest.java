package dev.ait.daemon.report.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptEvent;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** More rows than a search tries one by one, so that it has to go on through its indexes. */
class LongHistoryTest {
    private static final int COUNT = 700;
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final List<String> ODD = List.of("say \"hi\" AND *", "naïve 日本語 😀😀😀", "before\0after", "Zq");

    @Test
    void commonAndRareMatchesComeInOrderOnEveryPage(@TempDir Path dir) {
        try (Store store = Store.open(dir.resolve("state.sqlite3"), dir, Clock.systemUTC())) {
            store.update(tx -> IntStream.range(0, COUNT).forEach(n -> add(tx, n)));
            QueryService queries = new QueryService(store);
            Map<String, IntPredicate> cases = new LinkedHashMap<>();
            for (String field : List.of("title", "prompt", "files_changed")) {
                cases.put(field + " ~ \"every\"", n -> true);
                cases.put(field + " ~ \"hundredth\"", n -> n % 100 == 0);
                cases.put(field + " ~ \"Hundredth\"", n -> false);
                cases.put("NOT " + field + " ~ \"recent\"", n -> n < 150);
                for (String text : ODD) {
                    for (String part :
                            List.of(text, text.substring(text.offsetByCodePoints(0, text.length() > 8 ? 7 : 0)))) {
                        String literal = part.replace("\"", "\\\"").replace("\0", "\\x00");
                        cases.put(field + " ~ \"" + literal + "\"", n -> n == ODD.indexOf(text));
                    }
                }
            }
            cases.put("event.at <= \"2026-01-01T00:00:05Z\"", n -> n <= 5);
            cases.put(
                    "event.at > \"2026-01-01T00:00:05Z\" AND event.at < \"2026-01-01T00:00:09Z\"", n -> n > 5 && n < 9);
            cases.put("NOT event.at >= \"2026-01-01T00:00:05Z\"", n -> n < 5);
            cases.put("event.at = \"2026-01-01T00:00:05Z\" OR event.at < \"2026-01-01\"", n -> n == 5);

            cases.forEach((query, matches) -> {
                Filter filter = QueryParser.parse(query, Instant.now());
                for (PageRequest page : List.of(new PageRequest(10, 0), new PageRequest(4, 3))) {
                    List<String> expected = IntStream.iterate(COUNT - 1, n -> n >= 0, n -> n - 1)
                            .filter(matches)
                            .skip(page.offset())
                            .limit(page.limit())
                            .mapToObj(n -> "n" + n)
                            .toList();
                    assertThat(queries.attempts(filter, page))
                            .as(query)
                            .map(Attempt::id)
                            .isEqualTo(expected);
                    assertThat(queries.intents(filter, page))
                            .as(query)
                            .map(Intent::id)
                            .isEqualTo(expected);
                    assertThat(queries.events(filter, List.of(), page))
                            .as(query)
                            .map(AttemptEvent::attemptId)
                            .isEqualTo(expected);
                }
            });
        }
    }

    @Test
    void commandsNamesIdsAndCostsAreFoundThroughTheirIndexesAlsoAfterAChange(@TempDir Path dir) {
        try (Store store = Store.open(dir.resolve("state.sqlite3"), dir, Clock.systemUTC())) {
            store.update(tx -> {
                IntStream.range(0, COUNT).forEach(n -> add(tx, n));
                tx.evidence().add("n7", call(EventPayload.Category.COMMAND));
                tx.evidence().add("n8", call(EventPayload.Category.READ));
                tx.attempt("n123")
                        .renamed("quixotic", "ait/quixotic", dir.resolve("quixotic"))
                        .save();
                tx.sessions().charge("n5", "bot", List.of(reply("a", 10, 1.0), reply("b", 10, 1.0)));
                tx.sessions().charge("n6", "bot", List.of(reply("c", 50, 1.5)));
                tx.sessions().charge("n9", "bot", List.of(reply("d", 30, null)));
                tx.sessions().price("n9", "model", 0, 0, 100_000);
            });
            QueryService queries = new QueryService(store);
            PageRequest three = new PageRequest(3, 0);

            Map.of(
                            "command ~ \"rm -rf\"",
                            "n7",
                            "name ~ \"ixot\"",
                            "n123",
                            "attempt_id ~ \"n123\" AND name ~ \"q\"",
                            "n123",
                            "cost = 2",
                            "n5")
                    .forEach((query, id) -> assertThat(queries.attempts(QueryParser.parse(query, Instant.now()), three))
                            .as(query)
                            .map(Attempt::id)
                            .containsExactly(id));
            assertThat(queries.attempts(Filter.ALL, QueryParser.order("cost:desc"), three))
                    .map(Attempt::id)
                    .containsExactly("n9", "n5", "n6");
            assertThat(queries.attempts(Filter.ALL, QueryParser.order("tokens:asc"), three))
                    .map(Attempt::id)
                    .containsExactly("n5", "n9", "n6");
            List<Attempt> byId = store.read(tx -> tx.attempts().withIdContaining("n234", 5));
            assertThat(byId).map(Attempt::id).containsExactly("n234");
        }
    }

    private static Observation call(EventPayload.Category category) {
        return new Observation(
                "call",
                Observation.Kind.TOOL,
                START,
                "rm -rf build",
                new Observation.ToolCall("tool", null, category, 1, true, List.of()));
    }

    private static ReplyUsage reply(String id, long tokens, Double cost) {
        return new ReplyUsage(id, START, "model", new TokenUsage(0, 0, tokens, cost));
    }

    private static void add(Transaction tx, int n) {
        String id = "n" + n;
        String text = "every " + (n % 100 == 0 ? "hundredth " : "") + (n >= 150 ? "recent " : "")
                + (n < ODD.size() ? ODD.get(n) : n);
        SampleRecords.intent(tx, id, text, null, List.of());
        SampleRecords.attempt(tx, id, id).save();
        tx.evidence().replaceFiles(id, FileKind.CHANGED, List.of(text));
        tx.evidence()
                .add(id, new Observation(id, Observation.Kind.PROMPT, START.plusMillis(1000L * n + 999), text, null));
    }
}
