package dev.ait.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.PythonAit;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentDetail;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.EventPayload;
import dev.ait.sdk.AitHarness;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Coming from the Python ait. */
class LegacyImportIT {
    private static final String SECRET = "ghp_" + "a1B2".repeat(9);
    private static final String HOOK = "# >>> ait post-rewrite hook >>>\n: old\n# <<< ait post-rewrite hook <<<\n";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void historyAndLiveWorktreesComeAlongAndOldIdsStillWork() throws Exception {
        PythonAit old = new PythonAit(repo);
        String landed = old.commit(1, old.add(1, "Fix auth", "finished", "promoted", 0), "auth.txt", "fixed\n");
        repo.git("merge", "-q", "--ff-only", landed);
        repo.git("worktree", "remove", ".ait/workspaces/attempt-0001-1");
        old.commit(2, old.add(2, "Fix auth", "finished", "succeeded", 0), "more.txt", "more\n");
        old.add(3, "Try a cache", "finished", "failed", 3).write("cache.txt", "half done\n");
        old.add(4, "Harness " + SECRET, "created", "pending", null);
        old.sql(
                "INSERT INTO intents (id, title, status, tags_json) VALUES (?, 'Earlier', 'superseded', '[\"auth\"]')",
                PythonAit.intent(5));
        old.sql("INSERT INTO intent_edges VALUES (?, ?, 'superseded_by')", PythonAit.intent(5), PythonAit.intent(2));
        old.sql(
                "INSERT INTO evidence_summaries (attempt_id, observed_tool_calls, observed_tests_passed) VALUES (?, 7, 4)",
                PythonAit.attempt(1));
        old.sql("INSERT INTO memory_notes (id, topic, body, active) VALUES ('note:1', 'style', ?, 0)", "Use " + SECRET);
        old.sql("UPDATE attempts SET raw_trace_ref = '.ait/traces/one.txt' WHERE id = ?", PythonAit.attempt(1));
        old.sql("UPDATE attempts SET raw_trace_ref = 'hello.txt' WHERE id = ?", PythonAit.attempt(2));
        old.install();
        repo.write(".ait/traces/one.txt", "pushed with " + SECRET + "\n");
        repo.script(".git/hooks/post-rewrite", HOOK);
        repo.script(".ait/bin/claude", "AIT_WRAPPER_REAL_BINARY=/nowhere");

        assertThat(repo.ait("daemon", "start").ok().err()).isEmpty();
        box.killDaemon();
        assertThat(repo.ait("attempt", "list").ok().err())
                .contains("imported 5 intents, 4 attempts (3 with a worktree) and 1 note", "ait init");
        assertThat(repo.ait("attempt", "list").ok().err()).isEmpty();
        assertThat(repo.has(".git/hooks/post-rewrite")).isFalse();
        assertThat(repo.dir().resolve(".ait/state.sqlite3")).isSymbolicLink();
        Path backup = Disk.list(box.state().resolve("python-ait")).stream()
                .filter(file -> file.toString().endsWith(".sqlite3"))
                .findFirst()
                .orElseThrow();
        assertThat(value(backup, "SELECT count(*) FROM attempts")).isEqualTo("4");
        assertThat(value(box.state().resolve("state.sqlite3"), "SELECT topic || body || active FROM note"))
                .isEqualTo("styleUse [REDACTED]0");

        AttemptDetail first = repo.show(PythonAit.attempt(1));
        assertThat(first.attempt().name()).isEqualTo("fix-auth-2");
        assertThat(first.attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(first.evidenceSummary().observedToolCalls()).isEqualTo(7);
        assertThat(first.commits()).extracting(AttemptCommit::subject).containsExactly("Write auth.txt");
        assertThat(repo.ait("attempt", "logs", "fix-auth-2").text()).isEqualTo("pushed with [REDACTED]");
        assertThat(repo.ait("attempt", "logs", "fix-auth").ok().out()).doesNotContain("hello");
        Intent earlier = repo.ait("intent", "show", PythonAit.intent(5))
                .as(IntentDetail.class)
                .intent();
        assertThat(earlier.tags()).containsExactly("auth");
        assertThat(PythonAit.intent(2)).endsWith(":" + earlier.supersededBy());
        assertThat(repo.ait("query", "intent_id IN (\"%s\")".formatted(PythonAit.intent(3)))
                        .text())
                .contains("try-a-cache")
                .doesNotContain("fix-auth");
        assertThat(blame("auth.txt")).containsExactly(Blame.Origin.AGENT, Blame.Evidence.IMPORTED, "fix-auth-2");
        repo.git("commit", "-q", "--amend", "--no-edit", "--date=2001-01-01T00:00:00Z");
        assertThat(blame("auth.txt")).containsExactly(Blame.Origin.AGENT, Blame.Evidence.MATCHED, "fix-auth-2");
        repo.git("reset", "-q", "--hard", landed);

        EventPayload.Agent agent = new EventPayload.Agent("bot:one", "bot", "1", null);
        try (AitHarness harness =
                AitHarness.open(repo.dir().resolve(".ait/daemon.sock"), PythonAit.attempt(4), PythonAit.TOKEN, agent)) {
            harness.finish(0);
        }
        assertThat(repo.show("harness-redacted").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(repo.ait("attempt", "diff", "try-a-cache").text()).contains("+half done");
        repo.ait("attempt", "promote", "fix-auth").ok();
        assertThat(blame("more.txt")).containsExactly(Blame.Origin.AGENT, Blame.Evidence.IMPORTED, "fix-auth");
        String backupRef = repo.ait("attempt", "discard", "try-a-cache")
                .as(AttemptDetail.class)
                .attempt()
                .backupRef();
        assertThat(repo.git("show", backupRef + ":cache.txt")).isEqualTo("half done");

        // As after a crash that came before the old database was removed.
        String before = repo.ait("attempt", "list", "--json").text();
        repo.ait("daemon", "stop").ok();
        Files.delete(repo.dir().resolve(".ait/state.sqlite3"));
        old.install();
        assertThat(repo.ait("attempt", "list", "--json").text()).isEqualTo(before);
        assertThat(repo.dir().resolve(".ait/state.sqlite3")).isSymbolicLink();
    }

    @Test
    void aRunningDaemonAnotherSchemaAndADamagedFileAreLeftAlone() throws Exception {
        PythonAit old = new PythonAit(repo);
        old.add(1, "Wait", "created", "pending", null);
        old.sql("UPDATE meta SET value = '11'");
        old.install();
        repo.script(".git/hooks/post-rewrite", "echo mine\n" + HOOK);
        RunningProcess daemon =
                repo.start("sh", "-c", "echo $$ > .ait/daemon.pid; echo up; read line", "ait", "daemon", "serve");
        Await.until("the old daemon", () -> !daemon.out().isEmpty());
        String files = "cat .ait/state.sqlite3* .git/hooks/post-rewrite | git hash-object --stdin";
        String untouched = repo.sh(files).text();

        repo.ait("attempt", "list")
                .refused("the Python ait's daemon (pid " + daemon.handle().pid() + ") is still running");
        assertThat(repo.read(".ait/daemon.pid").strip())
                .isEqualTo(String.valueOf(daemon.handle().pid()));

        daemon.finish();
        assertThat(repo.ait("attempt", "list").ok().err()).contains("has schema 11", "left as it is", "no attempts");
        assertThat(repo.sh(files).text()).isEqualTo(untouched);

        repo.ait("daemon", "stop").ok();
        Files.delete(repo.dir().resolve(".ait/state.sqlite3-wal"));
        repo.write(".ait/state.sqlite3", "not a database\n".repeat(100));
        assertThat(repo.ait("attempt", "list").ok().err()).contains("is damaged", "left as it is");
        assertThat(repo.read(".ait/state.sqlite3")).isEqualTo("not a database\n".repeat(100));

        repo.ait("daemon", "stop").ok();
        old.sql("UPDATE meta SET value = '7'");
        old.install();
        assertThat(repo.ait("attempt", "list").ok().err()).contains("imported 1 intent", "delete the lines marked");
        assertThat(repo.read(".git/hooks/post-rewrite")).contains("echo mine\n" + HOOK);
    }

    private List<Object> blame(String path) {
        Blame.Line line =
                repo.ait("blame", path, "--json").as(Blame.class).lines().get(0);
        return Arrays.asList(line.origin(), line.evidence(), line.attemptName());
    }

    private static String value(Path database, String query) throws SQLException {
        try (java.sql.Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database);
                java.sql.ResultSet rows = connection.createStatement().executeQuery(query)) {
            assertThat(rows.next()).isTrue();
            return rows.getString(1);
        }
    }
}
