package dev.ait.cli.server;

import static dev.ait.cli.support.RawConnection.event;
import static dev.ait.cli.support.RawConnection.newAttempt;
import static dev.ait.cli.support.RawConnection.started;
import static dev.ait.cli.support.RawConnection.toolCall;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The socket, as docs/socket.md describes it. */
class ProtocolIT {
    private static final String PING = "{\"type\":\"ping\"}";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void eventsCountOnceInAnyOrderAndOnlyWithTheToken() throws IOException {
        AttemptCreated attempt = newAttempt(repo, "work");
        AttemptCreated other = newAttempt(repo, "other");
        try (RawConnection wire = new RawConnection(box)) {
            assertThat(wire.ask(RawConnection.valid("wire/Event", toolCall(attempt, "early")))
                            .toString())
                    .isEqualTo(
                            "{\"ok\":true,\"event_id\":\"early\",\"event_type\":\"tool_event\",\"attempt_id\":\"%s\",\"duplicate\":false,\"mutated\":true}"
                                    .formatted(attempt.attemptId()));
            applied(wire.ask(started(attempt)));
            JsonNode repeat = wire.ask(toolCall(attempt, "early"));
            assertThat(repeat.get("duplicate").asBoolean()).isTrue();
            assertThat(repeat.get("mutated").asBoolean()).isFalse();
            applied(wire.ask(toolCall(other, "early")));

            refused(
                    wire.ask(toolCall(attempt, "x").put("ownership_token", other.ownershipToken())),
                    "wrong ownership token");
            refused(wire.ask(toolCall(attempt, "x").put("attempt_id", "nobody")), "no attempt nobody");
            refused(wire.ask(toolCall(attempt, "x").put("schema_version", 2)), "schema_version 2");
            refused(wire.ask(toolCall(attempt, "x").put("sent_at", "yesterday")), "sent_at");
            refused(wire.ask(event(attempt, "x", "attempt_paused", "{}")), "attempt_paused");
            refused(
                    wire.ask(event(attempt, "x", "tool_event", "{'tool_name':'a','category':'dance'}")),
                    "payload.category");

            applied(wire.ask(
                    event(attempt, "late", "attempt_heartbeat", "{}").put("sent_at", "2099-01-01T02:00:00+02:00")));
            applied(wire.ask(event(attempt, "old", "attempt_heartbeat", "{}").put("sent_at", "2001-01-01T00:00:00Z")));
            assertThat(repo.show("work").attempt().heartbeatAt()).startsWith("2099-01-01T00:00:00");
            assertThat(repo.show("work").attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);

            repo.in(attempt.workspaceRef()).commit("a.txt", "a\n");
            applied(
                    wire.ask(
                            event(
                                    attempt,
                                    "end",
                                    "attempt_finished",
                                    "{'exit_code':0,'logs_ref':'logs/1','verification':{'tests_run':3,'tests_passed':3,'lint_passed':true}}")));
            applied(wire.ask(toolCall(attempt, "after the end")));
            assertThat(wire.ask(started(attempt).put("event_id", "again"))
                            .get("mutated")
                            .asBoolean())
                    .isFalse();
            applied(wire.ask(event(other, "drop", "attempt_discarded", "{'reason':'no good'}")));
        }

        RawConnection.valid(
                "result/AttemptDetail", repo.ait("attempt", "show", "work").json());
        AttemptDetail detail = repo.show("work");
        assertThat(detail.attempt().reportedStatus()).isEqualTo(ReportedStatus.FINISHED);
        assertThat(detail.attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(detail.attempt().agentModel()).isEqualTo("m1");
        assertThat(detail.evidenceSummary())
                .extracting(
                        "observedToolCalls",
                        "observedDurationMs",
                        "observedTestsPassed",
                        "observedLintPassed",
                        "logsRef")
                .containsExactly(2L, 10L, 3L, true, "logs/1");
        assertThat(detail.files(FileKind.TOUCHED)).containsExactly("a.txt");
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("a.txt");
        assertThat(repo.show("other").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(Path.of(other.workspaceRef())).isDirectory();
    }

    @Test
    void aPromotionIsBelievedOnlyOnceGitShowsIt() throws IOException {
        AttemptCreated attempt = newAttempt(repo, "work");
        String commit = repo.in(attempt.workspaceRef()).commit("a.txt", "a\n");
        String claim = "{'promotion_ref':'refs/heads/%s','commit_oids':['%s']}";
        try (RawConnection wire = new RawConnection(box)) {
            for (String lie : List.of(
                    claim.formatted("main", commit),
                    claim.formatted("main", repo.head()),
                    claim.formatted("ait/work", commit),
                    claim.formatted("missing", commit))) {
                JsonNode ack = wire.ask(event(attempt, lie, "attempt_promoted", lie));
                assertThat(ack.path("warning").asText()).as(lie).contains("not believed");
                assertThat(ack.get("mutated").asBoolean()).isFalse();
            }
            assertThat(repo.show("work").attempt().verifiedStatus()).isNotEqualTo(VerifiedStatus.PROMOTED);

            repo.git("merge", "--ff-only", commit);
            applied(wire.ask(event(attempt, "true", "attempt_promoted", claim.formatted("main", commit))));
        }
        assertThat(repo.show("work").attempt())
                .extracting(Attempt::verifiedStatus, Attempt::resultPromotionOid)
                .containsExactly(VerifiedStatus.PROMOTED, commit);
    }

    @Test
    void aSilentAgentIsMarkedCrashedAndOneThatBeatsIsNot() throws IOException {
        repo.with("AIT_HEARTBEAT_SECONDS", "2").ait("daemon", "start").ok();
        AttemptCreated silent = newAttempt(repo, "silent");
        AttemptCreated alive = newAttempt(repo, "alive");
        Path draft = repo.in(silent.workspaceRef()).write("draft.txt", "draft\n");
        try (RawConnection wire = new RawConnection(box)) {
            // A heartbeat from the future stays fresh however slow the machine is.
            applied(wire.ask(started(alive).put("sent_at", "2099-01-01T00:00:00Z")));
            applied(wire.ask(started(silent)));
            Await.until("the reaper", () -> repo.show("silent").attempt().reportedStatus() == ReportedStatus.CRASHED);
            assertThat(repo.show("silent").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.FAILED);
            assertThat(draft).hasContent("draft");
            assertThat(repo.show("alive").attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);

            applied(wire.ask(event(silent, "end", "attempt_finished", "{'exit_code':0}")));
            assertThat(repo.show("silent").attempt().reportedStatus()).isEqualTo(ReportedStatus.FINISHED);
        }
    }

    @Test
    void badLinesAreRefusedAndHarmNobody() throws IOException {
        AttemptCreated attempt = newAttempt(repo, "work");
        Map<String, String> bad = new LinkedHashMap<>();
        bad.put("{\"type\":", "not valid JSON");
        bad.put("{} {}", "not valid JSON");
        bad.put("", "JSON object");
        bad.put("[1]", "JSON object");
        bad.put("{}", "schema_version");
        bad.put("{\"type\":\"\udcff\udcfe\"}", "not valid");
        bad.put("\0\0\0{\udcff\udcff\udcff\udcff", "not valid");
        bad.put("{\"a\":" + "[".repeat(100_000), "nested deeper");
        bad.put("{\"type\":\"dance\"}", "'dance' is not known");
        bad.put("{\"type\":\"command\",\"argv\":[null],\"cwd\":\"/\",\"env\":{}}", "argv must hold only strings");
        bad.put("{\"type\":\"command\",\"argv\":7,\"cwd\":\"/\",\"env\":{}}", "argv has the wrong type");
        bad.put("{\"type\":\"hook\"}", "needs id");
        bad.put("{\"type\":\"answer\"}", "nothing was asked");
        bad.put(" ".repeat(Json.MAX_LINE_BYTES - PING.length() + 1) + PING, "longer than 16 MiB");
        try (RawConnection rude = new RawConnection(box);
                RawConnection polite = new RawConnection(box)) {
            bad.forEach((line, complaint) -> {
                rude.write(line);
                applied(polite.ask(toolCall(attempt, UUID.randomUUID().toString())));
                refused(rude.ask(""), complaint);
            });
            assertThat(rude.ask(" ".repeat(Json.MAX_LINE_BYTES - PING.length()) + PING)
                            .get("pid")
                            .asLong())
                    .isEqualTo(box.daemon().orElseThrow().pid());
        }
        assertThat(repo.show("work").evidenceSummary().observedToolCalls()).isEqualTo(bad.size());
        assertThat(box.state().resolve("daemon.log")).content().doesNotContain("Exception");
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrderAndSurviveAKill() throws IOException {
        AttemptCreated attempt = newAttempt(repo, "work");
        List<String> ids = IntStream.range(0, 600).mapToObj(n -> "e" + n).toList();
        Request list =
                new Request.Command(List.of("attempt", "list"), repo.dir().toString(), repo.env(), null, null, null);
        try (RawConnection wire = new RawConnection(box)) {
            ids.forEach(id -> wire.write(toolCall(attempt, id) + "\n"));
            // The last line has no line feed.
            List<JsonNode> replies = wire.write(Json.compact(list)).readToEnd();
            box.killDaemon();

            assertThat(replies).map(reply -> reply.path("event_id").asText()).startsWith(ids.toArray(String[]::new));
            List<JsonNode> command = replies.subList(ids.size(), replies.size());
            assertThat(command).map(reply -> reply.get("type").asText()).containsExactly("accepted", "out", "exit");
            assertThat(command.get(1).get("data").asText()).contains(attempt.attemptId());
        }
        assertThat(repo.show("work").evidenceSummary().observedToolCalls()).isEqualTo(ids.size());
        try (RawConnection wire = new RawConnection(box)) {
            assertThat(wire.ask(toolCall(attempt, "e599")).get("duplicate").asBoolean())
                    .isTrue();
        }
    }

    @Test
    void laterEventsOfAConnectionAreCheckedOrderedAndFollowARename() throws IOException {
        AttemptCreated attempt = newAttempt(repo, "work");
        try (RawConnection wire = new RawConnection(box)) {
            applied(wire.ask(read(attempt, "1", attempt.workspaceRef() + "/a.txt")));
            applied(wire.ask(read(attempt, "2", "b.txt")));
            assertThat(wire.ask(read(attempt, "2", "b.txt")).get("duplicate").asBoolean())
                    .isTrue();
            refused(
                    wire.ask(read(attempt, "3", "c.txt").replace(attempt.ownershipToken(), "guess")),
                    "wrong ownership token");

            repo.ait("attempt", "rename", "work", "moved").ok();
            applied(wire.ask(read(attempt, "4", repo.show("moved").attempt().workspaceRef() + "/d.txt")));
            List<JsonNode> replies = wire.write(read(attempt, "5", "e.txt") + "\n{\"type\":\"ping\"}\n"
                            + read(attempt, "6", "f.txt") + "\n")
                    .readToEnd();
            assertThat(replies).map(reply -> reply.path("event_id").asText()).containsExactly("5", "", "6");
        }
        assertThat(repo.show("moved").files().get("read")).containsExactly("a.txt", "b.txt", "d.txt", "e.txt", "f.txt");
    }

    @Test
    void anEventThatCannotBeStoredIsRefusedAloneAndTheOthersCountOnce() throws IOException, SQLException {
        AttemptCreated attempt = newAttempt(repo, "work");
        try (var database =
                        DriverManager.getConnection("jdbc:sqlite:" + box.state().resolve("state.sqlite3"));
                var statement = database.createStatement()) {
            statement.execute(
                    "CREATE TRIGGER fussy AFTER INSERT ON attempt_file WHEN new.path = 'bad' BEGIN SELECT RAISE(ABORT, 'not that one'); END");
        }
        try (RawConnection unlucky = new RawConnection(box);
                RawConnection other = new RawConnection(box)) {
            applied(unlucky.ask(read(attempt, "first", "a.txt")));
            for (int round = 0; round < 50; round++) {
                unlucky.write(read(attempt, "bad" + round, "bad") + "\n");
                applied(other.ask(read(attempt, "good" + round, "a.txt")));
                refused(unlucky.read(), "not that one");
            }
        }

        assertThat(repo.show("work").evidenceSummary().observedToolCalls()).isEqualTo(51);
    }

    @Test
    void aSubscriberHearsOfChangesAndASlowGitHoldsUpNoEvent() throws IOException {
        AttemptCreated attempt = newAttempt(repo, "work");
        Path git = box.outside().script("slow/git", """
                case "$*" in *worktree*add*) touch "$HOME/stuck"; until [ -e "$HOME/go" ]; do sleep 0.1; done ;; esac
                exec %s "$@\"""".formatted(box.bin().resolve("git")));
        RunningProcess creation =
                repo.withFirstOnPath(git.getParent()).start("ait", "attempt", "new", attempt.intentId());
        Await.file(box.home().resolve("stuck"));

        try (RawConnection subscriber = new RawConnection(box);
                RawConnection wire = new RawConnection(box)) {
            assertThat(subscriber.ask("{\"type\":\"subscribe\"}")).hasToString("{\"ok\":true}");
            applied(wire.ask(toolCall(attempt, "meanwhile")));
            assertThat(subscriber.read())
                    .isEqualTo(Json.mapper().valueToTree(new Reply.Change("attempt", attempt.attemptId())));
            String intent = repo.ait("intent", "new", "Meanwhile")
                    .json()
                    .get("intent_id")
                    .asText();
            assertThat(subscriber.read()).isEqualTo(Json.mapper().valueToTree(new Reply.Change("intent", intent)));
        }
        assertThat(creation.handle().isAlive()).isTrue();
        box.outside().write("home/go", "");
        creation.finish().ok();
    }

    private static String read(AttemptCreated attempt, String id, String path) {
        return RawConnection.event(attempt, id, "tool_event", """
                {"tool_name":"cat","category":"read","duration_ms":1,"success":true,"files":[{"path":"%s","access":"read"}]}""".formatted(path))
                .toString();
    }

    private static void applied(JsonNode ack) {
        assertThat(ack.path("mutated").asBoolean()).as("%s", ack).isTrue();
    }

    private static void refused(JsonNode ack, String complaint) {
        assertThat(ack.get("ok").asBoolean()).as("%s", ack).isFalse();
        assertThat(ack.get("error").asText()).contains(complaint);
    }
}
