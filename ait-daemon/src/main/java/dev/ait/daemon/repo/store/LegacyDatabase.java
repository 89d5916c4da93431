package dev.ait.daemon.repo.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.LegacyIds;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.store.LegacyRecords.OldAttempt;
import dev.ait.daemon.repo.store.sqlite.SqliteConnections;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentStatus;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.EventPayload;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** Reads a database of the Python ait. */
public final class LegacyDatabase {
    private static final int OLDEST_VERSION = 4;
    private static final int NEWEST_VERSION = 10;

    /** The versions of the schema that brought the outcomes of attempts, their handles and their aliases. */
    private static final int WITH_OUTCOMES = 5;

    private static final int WITH_HANDLES = 9;
    private static final int WITH_ALIASES = 10;

    private static final Pattern ULID = Pattern.compile("[0-9A-Z]{26}");
    private static final Pattern OID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");
    private static final Pattern DIRECTORY = Pattern.compile("\\w[\\w.-]*");

    private final DSLContext sql;
    private final Redactor redactor;

    private LegacyDatabase(DSLContext sql, Redactor redactor) {
        this.sql = sql;
        this.redactor = redactor;
    }

    /**
     * Reads all records. Pass a copy, because reading merges the write-ahead log into the file. An error's message is
     * worded to follow the file's name.
     */
    public static LegacyRecords read(Path copy, Redactor redactor) {
        try (java.sql.Connection connection =
                SqliteConnections.source(copy, new SQLiteConfig()).getConnection()) {
            return new LegacyDatabase(SqliteConnections.dsl(connection), redactor).records();
        } catch (SQLException
                | DataAccessException
                | UncheckedIOException
                | IllegalArgumentException
                | DateTimeParseException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw damaged(String.valueOf(cause.getMessage()));
        }
    }

    private LegacyRecords records() {
        String health = String.valueOf(sql.fetchValue("PRAGMA quick_check(1)"));
        if (!health.equals("ok")) {
            throw damaged(health);
        }
        int version = requireKnownVersion();
        if (sql.fetch("PRAGMA foreign_key_check(attempts)").isNotEmpty()) {
            throw damaged("an attempt belongs to no intent");
        }
        List<MemoryNoteTable.Note> notes = rows("SELECT * FROM memory_notes ORDER BY created_at, rowid").stream()
                .map(row -> new MemoryNoteTable.Note(
                        row.raw("id"),
                        row.optional("topic"),
                        row.text("body"),
                        row.text("source"),
                        row.time("created_at"),
                        row.time("updated_at"),
                        row.count("active") != 0))
                .toList();
        return new LegacyRecords(intents(), attempts(version), notes, aliases(version));
    }

    private int requireKnownVersion() {
        String found = rows("SELECT value FROM meta WHERE key = 'schema_version'").stream()
                .map(row -> row.raw("value"))
                .filter(value -> value.matches("[0-9]{1,9}"))
                .findFirst()
                .orElseThrow(() -> damaged("it does not say which schema it has"));
        int version = Integer.parseInt(found);
        if (version < OLDEST_VERSION || version > NEWEST_VERSION) {
            throw new AitException(
                            ErrorCode.STORAGE,
                            "has schema %d, and ait imports schemas %d to %d"
                                    .formatted(version, OLDEST_VERSION, NEWEST_VERSION))
                    .hint(
                            version < OLDEST_VERSION
                                    ? "'ait init' of the Python ait 0.50 or later brings it up to date; then run 'ait daemon stop' with each ait"
                                    : "a later ait may be able to import it");
        }
        return version;
    }

    /** The handles, such as {@code a1}, and the aliases that the user gave, each with its attempt's id. */
    private Map<String, String> aliases(int version) {
        Map<String, String> aliases = new HashMap<>();
        if (version >= WITH_HANDLES) {
            rows("SELECT * FROM attempt_identities")
                    .forEach(row -> aliases.put(row.text("handle"), row.id("attempt_id")));
        }
        if (version >= WITH_ALIASES) {
            rows("SELECT * FROM attempt_aliases").forEach(row -> aliases.put(row.text("alias"), row.id("attempt_id")));
        }
        return aliases;
    }

    private List<Intent> intents() {
        return rows("""
                SELECT *, (SELECT child_intent_id FROM intent_edges
                           WHERE parent_intent_id = intents.id AND edge_type = 'superseded_by'
                             AND child_intent_id IN (SELECT id FROM intents)) AS successor
                FROM intents ORDER BY created_at, rowid""").stream()
                .map(row -> new Intent(
                        row.id("id"),
                        Attempt.SCHEMA_VERSION,
                        row.text("title"),
                        row.optional("description"),
                        row.optional("kind"),
                        Transaction.constant(IntentStatus.class, row.raw("status")),
                        row.time("created_at"),
                        row.text("created_by_actor_type"),
                        row.text("created_by_actor_id"),
                        row.list("tags_json"),
                        row.has("successor") ? row.id("successor") : null))
                .toList();
    }

    private List<OldAttempt> attempts(int version) {
        String outcome = version >= WITH_OUTCOMES
                ? "SELECT outcome_class FROM attempt_outcomes WHERE attempt_id = a.id"
                : "NULL";
        Map<String, List<Row>> files = byAttempt("SELECT * FROM evidence_files");
        Map<String, List<Row>> commits = byAttempt("SELECT * FROM attempt_commits ORDER BY rowid");
        return rows("""
                SELECT a.*, e.observed_tool_calls, e.observed_file_reads, e.observed_file_writes,
                       e.observed_commands_run, e.observed_duration_ms, e.observed_tests_run, e.observed_tests_passed,
                       e.observed_tests_failed, e.observed_lint_passed, e.observed_build_passed, e.raw_prompt_ref,
                       (%s) AS outcome_class
                FROM attempts a
                LEFT JOIN evidence_summaries e ON e.attempt_id = a.id
                ORDER BY a.started_at, a.rowid""".formatted(outcome)).stream()
                .map(row -> attempt(
                        row,
                        files.getOrDefault(row.raw("id"), List.of()),
                        commits.getOrDefault(row.raw("id"), List.of())))
                .toList();
    }

    private static OldAttempt attempt(Row row, List<Row> files, List<Row> commits) {
        String id = row.id("id");
        String workspace = row.raw("workspace_ref");
        return new OldAttempt(
                id,
                row.id("intent_id"),
                (int) row.count("ordinal"),
                row.text("agent_id"),
                row.optional("agent_model"),
                row.optional("agent_harness"),
                row.optional("agent_harness_version"),
                validated(workspace.substring(workspace.lastIndexOf('/') + 1), DIRECTORY, "workspace_ref"),
                row.oid("base_ref_oid"),
                row.has("base_ref_name") ? row.raw("base_ref_name") : null,
                Ids.sha256(row.raw("ownership_token")),
                course(row),
                counters(row),
                new LegacyRecords.References(
                        row.optional("raw_trace_ref"), row.optional("logs_ref"), row.optional("raw_prompt_ref")),
                files.stream()
                        .collect(Collectors.groupingBy(
                                file -> Transaction.constant(FileKind.class, file.raw("kind")),
                                Collectors.mapping(file -> file.text("file_path"), Collectors.toList()))),
                commits.stream()
                        .map(commit -> new AttemptCommit(
                                id,
                                commit.oid("commit_oid"),
                                commit.oid("base_commit_oid"),
                                "",
                                commit.count("insertions"),
                                commit.count("deletions"),
                                commit.list("touched_files_json")))
                        .toList());
    }

    private static LegacyRecords.Lifecycle course(Row row) {
        return new LegacyRecords.Lifecycle(
                row.time("started_at"),
                row.has("ended_at") ? row.time("ended_at") : null,
                row.has("heartbeat_at") ? row.time("heartbeat_at") : null,
                Transaction.constant(ReportedStatus.class, row.raw("reported_status")),
                Transaction.constant(VerifiedStatus.class, row.raw("verified_status")),
                row.has("result_exit_code") ? Integer.valueOf((int) row.count("result_exit_code")) : null,
                "failed_interrupted".equals(row.optional("outcome_class")),
                row.optional("result_promotion_ref"));
    }

    private static LegacyRecords.Counters counters(Row row) {
        return new LegacyRecords.Counters(
                row.count("observed_tool_calls"),
                row.count("observed_file_reads"),
                row.count("observed_file_writes"),
                row.count("observed_commands_run"),
                row.count("observed_duration_ms"),
                new EventPayload.Verification(
                        row.count("observed_tests_run"),
                        row.count("observed_tests_passed"),
                        row.count("observed_tests_failed"),
                        row.flag("observed_lint_passed"),
                        row.flag("observed_build_passed")));
    }

    private Map<String, List<Row>> byAttempt(String query) {
        return rows(query).stream().collect(Collectors.groupingBy(row -> row.raw("attempt_id")));
    }

    /** Every value is read as text. jOOQ would guess a computed column's type from its first row. */
    private List<Row> rows(String query) {
        return sql.connectionResult(connection -> {
            try (Statement statement = connection.createStatement();
                    ResultSet result = statement.executeQuery(query)) {
                List<Row> rows = new ArrayList<>();
                ResultSetMetaData columns = result.getMetaData();
                while (result.next()) {
                    Map<String, @Nullable String> values = new HashMap<>();
                    for (int i = 1; i <= columns.getColumnCount(); i++) {
                        values.put(columns.getColumnLabel(i), result.getString(i));
                    }
                    rows.add(new Row(values, redactor));
                }
                return rows;
            }
        });
    }

    /** Validates a value that becomes part of a path or an argument of git. */
    private static String validated(String value, Pattern shape, String column) {
        if (!shape.matcher(value).matches()) {
            throw damaged("'%s' is not a valid %s".formatted(Texts.clip(value, 120), column));
        }
        return value;
    }

    private static AitException damaged(String why) {
        return new AitException(
                        ErrorCode.STORAGE,
                        "is damaged or not a database of the Python ait (%s)".formatted(Texts.firstLine(why)))
                .hint("put a sound copy in its place and run 'ait daemon stop', or move it away to do without");
    }

    private record Row(Map<String, @Nullable String> values, Redactor redactor) {
        boolean has(String column) {
            return values.get(column) != null;
        }

        String raw(String column) {
            String value = values.get(column);
            if (value == null) {
                throw damaged("a row has no " + column);
            }
            return value;
        }

        String text(String column) {
            return redactor.redact(raw(column));
        }

        @Nullable
        String optional(String column) {
            return has(column) ? text(column) : null;
        }

        List<String> list(String column) {
            JsonNode items = Json.read(raw(column), JsonNode.class);
            return items.valueStream()
                    .map(item -> redactor.redact(item.asText()))
                    .toList();
        }

        String id(String column) {
            return validated(LegacyIds.current(raw(column)), ULID, column);
        }

        String oid(String column) {
            return validated(raw(column), OID, column);
        }

        String time(String column) {
            return Times.text(OffsetDateTime.parse(raw(column)).toInstant());
        }

        long count(String column) {
            return has(column) ? Long.parseLong(raw(column)) : 0;
        }

        @Nullable
        Boolean flag(String column) {
            return has(column) ? Boolean.valueOf(count(column) != 0) : null;
        }
    }
}
