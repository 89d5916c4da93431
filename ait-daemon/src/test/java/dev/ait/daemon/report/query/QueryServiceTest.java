package dev.ait.daemon.report.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.EventPayload.Category;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryServiceTest {
    private static final PageRequest EVERYTHING = new PageRequest(100, 0);

    @TempDir
    static Path dir;

    private static Store store;
    private static QueryService queries;

    @BeforeAll
    static void fill() {
        store = Store.open(dir.resolve("state.sqlite3"), dir, Clock.systemUTC());
        queries = new QueryService(store);
        store.update(tx -> {
            SampleRecords.intent(tx, "i1", "Fix 100% of Auth", "bug", List.of("auth", "urgent"));
            SampleRecords.intent(tx, "i2", "Write docs", null, List.of());
            SampleRecords.intent(tx, "i3", "Untried", "idea", List.of("later"));
            SampleRecords.attempt(tx, "a1", "i1")
                    .agent(new EventPayload.Agent("claude:me", "claude", "1", "opus"))
                    .checks(new EventPayload.Verification(9L, 5L, 4L, true, false))
                    .ended(ReportedStatus.FINISHED, 0, Instant.parse("2026-02-01T00:00:00Z"))
                    .verified(VerifiedStatus.SUCCEEDED)
                    .save();
            SampleRecords.attempt(tx, "a2", "i1").save();
            SampleRecords.attempt(tx, "a3", "i2").save();
            for (Category category : List.of(Category.READ, Category.WRITE, Category.WRITE, Category.OTHER)) {
                var call = new Observation.ToolCall("tool", null, category, 10, true, List.of());
                tx.evidence().add("a1", new Observation(Ids.next(), Observation.Kind.TOOL, Instant.EPOCH, null, call));
            }
            tx.evidence().replaceFiles("a1", FileKind.CHANGED, List.of("src/a.c", "src/b.c"));
            tx.evidence().replaceFiles("a2", FileKind.READ, List.of("src/a.c"));
            tx.evidence().replaceFiles("a3", FileKind.TOUCHED, List.of("src/a.c"));
            for (String oid : List.of("old", "new")) {
                tx.commits().replace("a1", List.of(new AttemptCommit("a1", oid, "base", "Fix", 1, 0, List.of())));
            }
        });
    }

    @AfterAll
    static void close() {
        store.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                        | a3 a2 a1 | i3 i2 i1
            id IN ("a1", "i2")                                        | a1       | i2
            attempt_id = "a2"                                         | a2       | i1
            intent_id = "i3"                                          | ``       | i3
            name = "TRY-a3" AND branch = "ait/try-a3"                 | a3       | i2
            status = "finished" AND description = "about i1"          | a2 a1    | i1
            created_by.actor_type = "user" AND created_by.actor_id = "ada" | a3 a2 a1 | i3 i2 i1
            created_at >= "2026-01-02" AND created_at < "2026-01-03"  | a3 a2 a1 | i3 i2 i1
            started_at > "2020" AND workspace.kind = "worktree"       | a3 a2 a1 | i2 i1
            ended_at ~ "2026-02" AND workspace.base_ref_oid = "base"  | a1       | i1
            agent.agent_id = "claude:me" AND agent.harness = "claude" | a1       | i1
            title ~ "0% of A"                                         | a2 a1    | i1
            title ~ "auth" OR title ~ "F%h" OR title ~ "F_x"          | ``       | ``
            title = "x' OR 1=1 --"                                    | ``       | ``
            kind = NULL                                               | a3       | i2
            kind != "bug"                                             | ``       | i3
            NOT kind = "bug"                                          | a3       | i3 i2
            NOT agent.model = "opus"                                  | a3 a2    | i3 i2
            agent.model = NULL                                        | a3 a2    | i2 i1
            tags = "auth" AND tags ~ "urg"                            | a2 a1    | i1
            tags != "auth"                                            | a3       | i3 i2
            tags = NULL                                               | a3       | i2
            files_changed = "src/a.c" AND files_changed != "src/a.c"  | a1       | i1
            files_read ~ "a.c"                                        | a2       | i1
            files_touched != NULL                                     | a3       | i2
            commit_oid = "old" AND commit_oid = "new"                 | a1       | i1
            verified_status = "succeeded" AND reported_status = "created" | ``   | i1
            observed.tool_calls = 4 AND observed.duration_ms = 40     | a1       | i1
            observed.file_reads = 1 AND observed.file_writes = 2 AND observed.commands_run = 0 | a1 | i1
            observed.tests_run = 9 AND observed.tests_passed = 5 AND observed.tests_failed = 4 | a1 | i1
            observed.lint_passed = true AND observed.build_passed = false | a1   | i1
            """)
    void findsAttemptsAndIntents(String query, String attempts, String intents) {
        assertThat(attempts(QueryParser.parse(query, Instant.now()), EVERYTHING))
                .isEqualTo(attempts);
        assertThat(intents(QueryParser.parse(query, Instant.now()))).isEqualTo(intents);
    }

    @Test
    void pagesFromTheNewest() {
        assertThat(attempts(Filter.ALL, new PageRequest(1, 1))).isEqualTo("a2");
        assertThat(attempts(Filter.ALL, new PageRequest(0, 0))).isEmpty();
        assertThat(attempts(Filter.ALL.and(Filter.equal("tags", "auth")), new PageRequest(5, 1)))
                .isEqualTo("a1");
        assertThatThrownBy(() -> new PageRequest(1, -1)).hasMessage("--offset cannot be negative");
    }

    @Test
    void runsAQueryAtEveryLimitAtOnce() {
        int chained = QueryParser.MAX_COMPARISONS - QueryParser.MAX_NESTING - 1;
        int listed = QueryParser.MAX_VALUES - QueryParser.MAX_COMPARISONS + 1;
        String core = "files_changed IN (" + "\"x\",".repeat(listed - 1) + "\"src/a.c\")"
                + " AND files_changed ~ \"src\"".repeat(chained);
        String query = "(".repeat(QueryParser.MAX_NESTING)
                + core
                + ") OR commit_oid = \"x\") AND tags != \"x\"".repeat(QueryParser.MAX_NESTING / 2);
        assertThat(attempts(QueryParser.parse(query, Instant.now()), EVERYTHING))
                .isEqualTo("a1");
        assertThat(intents(QueryParser.parse(query, Instant.now()))).isEqualTo("i1");
        assertThat(intents(QueryParser.parse("NOT ".repeat(QueryParser.MAX_NESTING) + core, Instant.now())))
                .isEqualTo("i1");
    }

    private static String attempts(Filter filter, PageRequest page) {
        return queries.attempts(filter, page).stream().map(Attempt::id).collect(Collectors.joining(" "));
    }

    private static String intents(Filter filter) {
        return queries.intents(filter, EVERYTHING).stream().map(Intent::id).collect(Collectors.joining(" "));
    }
}
