package dev.ait.cli.support;

import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/**
 * Creates the state that the Python ait leaves in a repository: worktrees, and a database whose rows are all still in
 * the WAL.
 */
public final class PythonAit {
    public static final String TOKEN = "old-token_1";

    private static final String PREFIX = "ab12".repeat(10) + ":" + "cd34".repeat(8) + ":";
    private static final String TABLES = """
            meta (key, value)
            intents (id, title, description, kind, status, tags_json DEFAULT '[]', created_at DEFAULT '2025-03-01T10:00:00Z', \
            created_by_actor_type DEFAULT 'user', created_by_actor_id DEFAULT 'cli')
            intent_edges (parent_intent_id, child_intent_id, edge_type)
            attempts (id, intent_id, workspace_ref, base_ref_oid, reported_status, verified_status, result_exit_code, ordinal DEFAULT 1, \
            agent_id DEFAULT 'shell:local', agent_model DEFAULT 'm1', agent_harness, agent_harness_version, base_ref_name DEFAULT 'main', \
            started_at DEFAULT '2025-03-01T10:00:00Z', ended_at, heartbeat_at, ownership_token, raw_trace_ref, logs_ref, result_promotion_ref)
            evidence_summaries (attempt_id, observed_tool_calls, observed_tests_run, observed_tests_passed, observed_lint_passed, \
            observed_file_reads, observed_file_writes, observed_commands_run, observed_duration_ms, observed_tests_failed, \
            observed_build_passed, raw_prompt_ref)
            evidence_files (attempt_id, file_path, kind)
            attempt_commits (attempt_id, commit_oid, base_commit_oid, insertions, deletions, touched_files_json)
            attempt_outcomes (attempt_id, outcome_class)
            memory_notes (id, topic, body, active, source DEFAULT 'manual', created_at DEFAULT '2025-03-01T10:00:00Z', \
            updated_at DEFAULT '2025-03-02T10:00:00Z')""";

    private final Shell repo;
    private final Path draft;
    private final java.sql.Connection database;

    public PythonAit(Shell repo) throws SQLException {
        this.repo = repo;
        draft = repo.box().root().resolve("python-ait.sqlite3");
        database = DriverManager.getConnection("jdbc:sqlite:" + draft);
        sql("PRAGMA journal_mode = WAL");
        for (String table : TABLES.lines().toList()) {
            sql("CREATE TABLE " + table);
        }
        sql("INSERT INTO meta VALUES ('schema_version', '7')");
        repo.write(".git/info/exclude", ".ait/\n");
    }

    /** The old id of intent number {@code n}. */
    public static String intent(int n) {
        return PREFIX + "01JN0000000000000000000A%02d".formatted(n);
    }

    /** The old id of the attempt at intent number {@code n}. */
    public static String attempt(int n) {
        return intent(n).replace("0A", "0B");
    }

    public void sql(String statement, Object... values) throws SQLException {
        try (java.sql.PreparedStatement prepared = database.prepareStatement(statement)) {
            for (int i = 0; i < values.length; i++) {
                prepared.setObject(i + 1, values[i]);
            }
            prepared.execute();
        }
    }

    /** Adds an intent and an attempt at it, and returns a shell in its detached worktree. */
    public Shell add(int n, String title, String reported, String verified, Integer exitCode) throws SQLException {
        String workspace = ".ait/workspaces/attempt-0001-" + n;
        repo.git("worktree", "add", "-q", "--detach", workspace);
        sql("INSERT INTO intents (id, title, status) VALUES (?, ?, 'running')", intent(n), title);
        sql("""
                INSERT INTO attempts (id, intent_id, workspace_ref, base_ref_oid, reported_status, verified_status, result_exit_code, ownership_token)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?)""", attempt(n), intent(n), "/where/it/was/" + workspace, repo.head(), reported, verified, exitCode, TOKEN);
        return repo.in(workspace);
    }

    /** Commits a file in an attempt's worktree, with its trailer, and records that. */
    public String commit(int n, Shell worktree, String path, String content) throws SQLException {
        String base = worktree.head();
        worktree.write(path, content);
        worktree.git("add", path);
        worktree.git("commit", "-qm", "Write " + path, "--trailer", "Attempt-Id: " + attempt(n));
        sql(
                "INSERT INTO attempt_commits VALUES (?, ?, ?, 1, 0, ?)",
                attempt(n),
                worktree.head(),
                base,
                Json.compact(List.of(path)));
        sql("INSERT INTO evidence_files VALUES (?, ?, 'changed')", attempt(n), path);
        return worktree.head();
    }

    /** Puts the database in place, as a daemon that was killed would have left it. */
    public void install() throws IOException {
        Path directory = Files.createDirectories(repo.dir().resolve(".ait"));
        for (String suffix : List.of("", "-wal")) {
            Files.copy(
                    Path.of(draft + suffix),
                    directory.resolve("state.sqlite3" + suffix),
                    StandardCopyOption.REPLACE_EXISTING);
        }
    }
}
