package dev.ait.cli.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteFormat;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.GitAiFormat;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.report.query.QueryParser;
import dev.ait.daemon.report.query.QueryService;
import dev.ait.daemon.server.RequestParser;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Request;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each parser must either parse an input into a usable value or reject it with its own error message. */
class ParserFuzzTest {
    private static final int ROUNDS = 4000 * Mutator.FACTOR;
    private static final String COMMIT = "c0ffee".repeat(6) + "abcd";
    private static final String NOTE = """
            {"version":1,"commit":"%s","attempt_id":"A","authored":5,"subject":"0a0b0c0d",
             "sources":[{"origin":"agent","evidence":"tool","attempt_id":"A","agent_id":"bot:1","model":"m","prompt":"Go"},
                        {"origin":"human","evidence":"attempt"}],
             "files":[{"path":"a b.txt","lines":[[1,2,0],[4,4,1]],"prints":[[1,"0000000100000002"],[4,"00000004"]]},
                      {"path":"src/c.txt","lines":[[7,7,0]],"prints":[[7,"00000007"]]}]}""".formatted(COMMIT);
    private static final String GIT_AI_LINES =
            "\"a b.txt\"\n  s_1::t_2 1-3,9\n  h_3 5\nsrc/c.txt\n  0123abcd 2-4\n---\n";
    private static final String GIT_AI_RECORDS = """
            {"schema_version":"authorship/3.0.0","humans":{"h_3":{"author":"A"}},
             "sessions":{"s_1":{"agent_id":{"tool":"bot","id":"1","model":"m"}}},
             "prompts":{"0123abcd":{"agent_id":{"tool":"old","id":"2","model":"unknown"}}}}""";

    private final Mutator mutator = new Mutator();
    private int accepted;

    @AfterEach
    void someInputsGotPastTheFirstCheck() {
        assertThat(accepted).isGreaterThan(ROUNDS / 100);
    }

    @Test
    void aQueryRunsOrIsRefusedAsAMistake(@TempDir Path directory) {
        List<String> samples = List.of(
                "name = \"a\\x41\\n\" AND NOT (status != NULL OR title ~ \"100%\")",
                "id IN (\"a\", \"b\") or observed.tests_failed >= -12",
                "started_at > 7d and created_at < \"2026-01-02\" AND ended_at >= -99999y",
                "tags ~ \"x\" AND observed.lint_passed = TRUE OR files_changed = \"src/a.c\"");
        try (Store store = Store.open(directory.resolve("state.sqlite3"), directory, Clock.systemUTC())) {
            QueryService queries = new QueryService(store);
            samples.forEach(text -> QueryParser.parse(text, Instant.now()));
            fuzz(() -> mutator.text(samples), query -> {
                try {
                    Filter filter = QueryParser.parse(query, Instant.now());
                    assertThat(queries.attempts(filter, new PageRequest(1, 0))).isEmpty();
                    assertThat(queries.intents(filter, new PageRequest(1, 0))).isEmpty();
                    accepted++;
                } catch (AitException refusal) {
                    assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(ErrorCode.USAGE);
                }
            });
        }
    }

    @Test
    void aRequestIsWholeOrIsRefused() {
        List<String> samples = List.of(
                """
                {"type":"command","argv":["list"],"cwd":"/a","env":{"A":"b"},"terminal":{"stdin":true,"columns":80},
                 "client":{"build":"1.0+1","program":["/bin/ait"]},
                 "result":{"exit_code":0,"interrupted":false,"stdout":{"head":"a","omitted":3,"tail":"b"},
                           "stderr":{"head":"","omitted":0,"tail":""}}}""",
                "{\"type\":\"hook\",\"id\":\"1\",\"agent\":\"a\",\"at_ms\":1,\"cwd\":\"/\",\"env\":{},\"payload\":\"{}\"}",
                "{\"type\":\"called\",\"result\":{\"exit_code\":1}}",
                "{\"type\":\"answer\",\"text\":\"yes\"}");
        fuzz(() -> mutator.json(samples), line -> {
            try {
                Request request = RequestParser.read(RequestParser.parse(ByteStrings.encode(line)));
                assertThat(RequestParser.read(RequestParser.parse(Json.line(request))))
                        .isEqualTo(request);
                if (request instanceof Request.Command command && command.client() != null) {
                    assertThat(command.client().program()).doesNotContainNull();
                    assertThat(new Build(command.client().build())
                                    .isNewerThan(new Build(command.client().build())))
                            .isFalse();
                }
                accepted++;
            } catch (AitException refusal) {
                assertThat(refusal.code()).isEqualTo(ErrorCode.INVALID_INPUT);
            }
        });
    }

    @Test
    void aNoteIsIgnoredOrCanBeWrittenAndReadAgain() {
        fuzz(() -> mutator.json(List.of(NOTE)), text -> {
            boolean newer = CommitNoteFormat.isNewer(text);
            CommitNoteFormat.read(COMMIT, text).ifPresent(note -> {
                String written = CommitNoteFormat.write(note);
                assertThat(newer && text.lines().count() == 1).isFalse();
                assertThat(CommitNoteFormat.read(COMMIT, written).map(CommitNoteFormat::write))
                        .contains(written);
                GitAiFormat.write(note, null, "A <a@example.com>")
                        .ifPresent(theirs -> assertThat(
                                        GitAiFormat.read(theirs).orElseThrow().keySet())
                                .allMatch(path -> note.file(path).isPresent()));
                accepted++;
            });
        });
    }

    @Test
    void aNoteOfGitAiIsIgnoredOrKeepsItsLinesWhenOursAreAdded() {
        CommitNote ours = CommitNoteFormat.read(COMMIT, NOTE.replace("\n", "")).orElseThrow();
        Supplier<String> notes = () -> mutator.pick(List.of(
                mutator.text(List.of(GIT_AI_LINES)) + GIT_AI_RECORDS,
                GIT_AI_LINES + mutator.json(List.of(GIT_AI_RECORDS))));
        fuzz(
                notes,
                text -> GitAiFormat.read(text).ifPresent(before -> {
                    Map<String, FileSources> after = GitAiFormat.read(GitAiFormat.write(ours, text, "A <a@example.com>")
                                    .orElse(text))
                            .orElseThrow();
                    before.forEach((path, authors) -> authors.ranges()
                            .forEach(range -> assertThat(after.getOrDefault(path, new FileSources())
                                            .get(range.from()))
                                    .as(path)
                                    .isEqualTo(range.source())));
                    accepted++;
                }));
    }

    @Test
    void noSurroundingsHideASecretFromTheRedactor() {
        String token = "ghp" + "_" + "a1B2".repeat(9);
        String known = "dummy-value-of-a-variable";
        Redactor redactor = Redactor.of(Map.of("DUMMY_TOKEN", known), List.of());
        List<String> samples = List.of(
                "export API_KEY='abc123def456' password: \"hunter2hunter2\" --token=0123456789abcdef",
                "curl -u me:pass -H 'Authorization: Bearer abc.def.ghi' https://me:secret@example.com/?key=1234567890",
                "{\"client_secret\": \"a\\\"b\\\\\", \"n\": 1} <password>letmein1</password>",
                "-----BEGIN RSA PRIVATE" + " KEY-----\nMIIBOgIBAAJBAK\\nj34GkxFhD9\n-----END RSA PRIVATE KEY-----");
        fuzz(() -> mutator.text(samples), text -> {
            assertThat(redactor.redact(text + "\n" + token + "\n" + text + known + text))
                    .doesNotContain(token, known);
            accepted += redactor.redact(text).contains(Redactor.MARK) ? 1 : 0;
        });
    }

    private static void fuzz(Supplier<String> inputs, Consumer<String> check) {
        for (int round = 0; round < ROUNDS; round++) {
            String input = inputs.get();
            Mutator.check(input, () -> check.accept(input));
        }
    }
}
