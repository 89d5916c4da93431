package dev.ait.daemon.repo.store.model;

import java.util.Arrays;
import java.util.Optional;

/** What a {@link Filter} can ask about. See docs/query.md. */
public enum FilterField {
    /** The id of whatever is listed: attempts, intents or events. */
    ID("id", Type.TEXT),
    INTENT_ID("intent_id", Type.TEXT),
    STATUS("status", Type.TEXT),
    KIND("kind", Type.TEXT),
    TITLE("title", Type.TEXT),
    DESCRIPTION("description", Type.TEXT),
    CREATED_AT("created_at", Type.TIME),
    ACTOR_TYPE("created_by.actor_type", Type.TEXT),
    ACTOR_ID("created_by.actor_id", Type.TEXT),
    TAGS("tags", Type.TAG),
    ATTEMPT_ID("attempt_id", Type.TEXT),
    NAME("name", Type.TEXT),
    BRANCH("branch", Type.TEXT),
    AGENT_ID("agent.agent_id", Type.TEXT),
    AGENT_MODEL("agent.model", Type.TEXT),
    AGENT_HARNESS("agent.harness", Type.TEXT),
    REPORTED_STATUS("reported_status", Type.TEXT),
    VERIFIED_STATUS("verified_status", Type.TEXT),
    STARTED_AT("started_at", Type.TIME),
    ENDED_AT("ended_at", Type.TIME),
    WORKSPACE_KIND("workspace.kind", Type.TEXT),
    QUESTION("question", Type.BOOLEAN),
    BASE_OID("workspace.base_ref_oid", Type.TEXT),
    FILES_READ("files_read", Type.TEXT),
    FILES_TOUCHED("files_touched", Type.TEXT),
    FILES_CHANGED("files_changed", Type.TEXT),
    COMMIT_OID("commit_oid", Type.TEXT),
    TOOL_CALLS("observed.tool_calls", Type.INTEGER),
    FILE_READS("observed.file_reads", Type.INTEGER),
    FILE_WRITES("observed.file_writes", Type.INTEGER),
    COMMANDS_RUN("observed.commands_run", Type.INTEGER),
    DURATION_MS("observed.duration_ms", Type.INTEGER),
    TESTS_RUN("observed.tests_run", Type.INTEGER),
    TESTS_PASSED("observed.tests_passed", Type.INTEGER),
    TESTS_FAILED("observed.tests_failed", Type.INTEGER),
    LINT_PASSED("observed.lint_passed", Type.BOOLEAN),
    BUILD_PASSED("observed.build_passed", Type.BOOLEAN),
    TOKENS("tokens", Type.INTEGER),
    INPUT_TOKENS("tokens.input", Type.INTEGER),
    CACHED_TOKENS("tokens.cached", Type.INTEGER),
    OUTPUT_TOKENS("tokens.output", Type.INTEGER),
    COST("cost", Type.DECIMAL),
    CHECK_COMMAND("check.command", Type.TEXT),
    CHECK_SOURCE("check.source", Type.TEXT),
    CHECK_PASSED("check.passed", Type.BOOLEAN),

    PROMPT("prompt", Type.TEXT),
    TOOL("tool", Type.TEXT),
    COMMAND("command", Type.TEXT),
    EVENT_KIND("event.kind", Type.TEXT),
    EVENT_AT("event.at", Type.TIME),
    EVENT_TEXT("event.text", Type.TEXT),
    EVENT_CATEGORY("event.category", Type.TEXT),
    EVENT_SUCCESS("event.success", Type.BOOLEAN),
    EVENT_DURATION_MS("event.duration_ms", Type.INTEGER);

    private final String text;
    private final Type type;

    public enum Type {
        TEXT,
        /** A time as text, which a query may also give relative to now. */
        TIME,
        TAG,
        INTEGER,
        DECIMAL,
        BOOLEAN;

        public boolean holds(Object value) {
            return switch (this) {
                case TEXT, TIME, TAG -> value instanceof String;
                case DECIMAL -> value instanceof Long || value instanceof Double;
                case INTEGER -> value instanceof Long;
                case BOOLEAN -> value instanceof Boolean;
            };
        }

        public boolean allows(Filter.Operator operator) {
            return switch (operator) {
                case EQUAL, NOT_EQUAL, IN -> true;
                case LESS, GREATER, AT_MOST, AT_LEAST -> this != TAG && this != BOOLEAN;
                case CONTAINS -> this == TEXT || this == TIME || this == TAG;
            };
        }
    }

    FilterField(String text, Type type) {
        this.text = text;
        this.type = type;
    }

    public static Optional<FilterField> named(String text) {
        return Arrays.stream(values()).filter(field -> field.text.equals(text)).findFirst();
    }

    /** The name in a query. */
    public String text() {
        return text;
    }

    public Type type() {
        return type;
    }
}
