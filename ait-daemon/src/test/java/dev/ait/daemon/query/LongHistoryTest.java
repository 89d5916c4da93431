package dev.ait.daemon.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.store.Filter;
import dev.ait.daemon.store.Observation;
import dev.ait.daemon.store.Page;
import dev.ait.daemon.store.Store;
import dev.ait.daemon.store.Tx;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptEvent;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import java.nio.file.Path;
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
    private static final int COUNT = 1500;
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final List<String> ODD = List.of("say \"hi\" AND *", "naïve 日本語 😀😀😀", "before\0after", "Zq");

    @Test
    void commonAndRareMatchesComeInOrderOnEveryPage(@TempDir Path dir) {
        try (Store store = Store.open(dir.resolve("state.sqlite3"), dir)) {
            store.update(tx -> IntStream.range(0, COUNT).forEach(n -> add(tx, n)));
            QueryService queries = new QueryService(store);
            Map<String, IntPredicate> cases = new LinkedHashMap<>();
            for (String field : List.of("title", "prompt", "files_changed")) {
                cases.put(field + " ~ \"every\"", n -> true);
                cases.put(field + " ~ \"hundredth\"", n -> n % 100 == 0);
                cases.put(field + " ~ \"Hundredth\"", n -> false);
                cases.put("NOT " + field + " ~ \"recent\"", n -> n < 700);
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
                Filter filter = QueryParser.parse(query);
                for (Page page : List.of(new Page(10, 0), new Page(4, 3))) {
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

    private static void add(Tx tx, int n) {
        String id = "n" + n;
        String text = "every " + (n % 100 == 0 ? "hundredth " : "") + (n >= 700 ? "recent " : "")
                + (n < ODD.size() ? ODD.get(n) : n);
        Records.intent(tx, id, text, null, List.of());
        Records.attempt(tx, id, id).save();
        tx.evidence().replaceFiles(id, FileKind.CHANGED, List.of(text));
        tx.evidence()
                .add(id, new Observation(id, Observation.Kind.PROMPT, START.plusMillis(1000L * n + 999), text, null));
    }
}
