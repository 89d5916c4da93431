package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_FILE;
import static dev.ait.daemon.repo.store.generated.Tables.EVENT;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.EventPayload.Access;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jooq.Field;
import org.jooq.Record;
import org.jspecify.annotations.Nullable;

/** What was observed in attempts: events, the files that they name, and the totals. */
public final class EvidenceTable {
    private static final PreparedSql ADD_EVENT = PreparedSql.insertIfAbsent(
            EVENT,
            EVENT.ATTEMPT_ID,
            EVENT.EVENT_ID,
            EVENT.KIND,
            EVENT.AT_MS,
            EVENT.TEXT,
            EVENT.TOOL,
            EVENT.CALL_ID,
            EVENT.CATEGORY,
            EVENT.DURATION_MS,
            EVENT.SUCCESS,
            EVENT.FILES_JSON);
    private static final PreparedSql ADD_FILE =
            PreparedSql.insertIfAbsent(ATTEMPT_FILE, ATTEMPT_FILE.ATTEMPT_ID, ATTEMPT_FILE.KIND, ATTEMPT_FILE.PATH);

    private static final PreparedSql COUNT = new PreparedSql(sql -> sql.update(ATTEMPT)
            .set(ATTEMPT.HEARTBEAT_AT, AttemptUpdate.laterHeartbeat(argument(2, ATTEMPT.HEARTBEAT_AT)))
            .set(ATTEMPT.TOOL_CALLS, plus(ATTEMPT.TOOL_CALLS, 3))
            .set(ATTEMPT.FILE_READS, plus(ATTEMPT.FILE_READS, 4))
            .set(ATTEMPT.FILE_WRITES, plus(ATTEMPT.FILE_WRITES, 5))
            .set(ATTEMPT.COMMANDS_RUN, plus(ATTEMPT.COMMANDS_RUN, 6))
            .set(ATTEMPT.DURATION_MS, plus(ATTEMPT.DURATION_MS, 7))
            .where(ATTEMPT.ID.eq(argument(1, ATTEMPT.ID))));

    private final Transaction tx;

    public record Timed(String id, long atMs, TimelineEntry entry) {}

    EvidenceTable(Transaction tx) {
        this.tx = tx;
    }

    /** Adds something that ait itself did just now to the attempt's timeline. */
    public void log(String attemptId, Observation.Kind kind, @Nullable String text) {
        add(attemptId, new Observation(Ids.next(), kind, tx.now(), text, null));
    }

    /** Stores the observation and counts its tool call. Returns false, changing nothing, for a duplicate. */
    public boolean add(String attemptId, Observation seen) {
        Observation.ToolCall call = seen.call();
        int added = tx.connection.execute(
                ADD_EVENT,
                attemptId,
                seen.id(),
                seen.kind().text(),
                seen.at().toEpochMilli(),
                seen.text(),
                call == null ? null : call.tool(),
                call == null ? null : call.callId(),
                call == null ? null : call.category().text(),
                call == null ? null : call.durationMs(),
                call == null ? null : call.success(),
                call == null ? null : Json.compact(call.files()));
        if (added == 0) {
            return false;
        }
        Category category = call == null ? null : call.category();
        tx.connection.execute(
                COUNT,
                attemptId,
                Times.text(seen.at()),
                call != null,
                category == Category.READ,
                category == Category.WRITE,
                category == Category.COMMAND,
                call == null ? 0 : call.durationMs());
        tx.changed("attempt", attemptId);
        for (FileAccess file : call == null ? List.<FileAccess>of() : call.files()) {
            addFile(attemptId, file.access() == Access.READ ? FileKind.READ : FileKind.TOUCHED, file.path());
        }
        return true;
    }

    public boolean has(String attemptId, String eventId) {
        return tx.sql.fetchExists(EVENT, EVENT.ATTEMPT_ID.eq(attemptId), EVENT.EVENT_ID.eq(eventId));
    }

    public void replaceFiles(String attemptId, FileKind kind, Collection<String> paths) {
        tx.sql
                .deleteFrom(ATTEMPT_FILE)
                .where(ATTEMPT_FILE.ATTEMPT_ID.eq(attemptId), ATTEMPT_FILE.KIND.eq(kind.text()))
                .execute();
        paths.forEach(path -> addFile(attemptId, kind, path));
    }

    public Set<String> files(String attemptId, FileKind kind) {
        return tx.sql
                .select(ATTEMPT_FILE.PATH)
                .from(ATTEMPT_FILE)
                .where(ATTEMPT_FILE.ATTEMPT_ID.eq(attemptId), ATTEMPT_FILE.KIND.eq(kind.text()))
                .fetchSet(ATTEMPT_FILE.PATH);
    }

    /** Paths by kind, in order. */
    public Map<String, List<String>> files(Collection<String> attemptIds) {
        return tx.sql
                .selectDistinct(ATTEMPT_FILE.KIND, ATTEMPT_FILE.PATH)
                .from(ATTEMPT_FILE)
                .where(ATTEMPT_FILE.ATTEMPT_ID.in(attemptIds))
                .orderBy(ATTEMPT_FILE.KIND, ATTEMPT_FILE.PATH)
                .fetchGroups(ATTEMPT_FILE.KIND, ATTEMPT_FILE.PATH);
    }

    /** All but the heartbeats, in the order in which they happened. */
    public List<TimelineEntry> timeline(String attemptId) {
        return events(attemptId).stream().map(Timed::entry).toList();
    }

    /** The timeline, with each entry's id and exact time. */
    public List<Timed> events(String attemptId) {
        return tx.sql
                .selectFrom(EVENT)
                .where(EVENT.ATTEMPT_ID.eq(attemptId), EVENT.KIND.ne(Observation.Kind.HEARTBEAT.text()))
                .orderBy(EVENT.AT_MS, EVENT.SEQ)
                .fetch(row -> new Timed(row.get(EVENT.EVENT_ID), row.get(EVENT.AT_MS), toEntry(row)));
    }

    /** The prompts given from one time to another, in milliseconds since the epoch. */
    public List<String> prompts(String attemptId, long fromMs, long toMs) {
        return tx.sql
                .select(EVENT.TEXT)
                .from(EVENT)
                .where(EVENT.ATTEMPT_ID.eq(attemptId), EVENT.KIND.eq(Observation.Kind.PROMPT.text()))
                .and(EVENT.AT_MS.between(fromMs, toMs))
                .orderBy(EVENT.AT_MS, EVENT.SEQ)
                .fetch(EVENT.TEXT);
    }

    /** The texts of the events of one kind, oldest first. */
    public List<String> texts(String attemptId, Observation.Kind kind) {
        return tx.sql
                .select(EVENT.TEXT)
                .from(EVENT)
                .where(EVENT.ATTEMPT_ID.eq(attemptId), EVENT.KIND.eq(kind.text()), EVENT.TEXT.isNotNull())
                .orderBy(EVENT.AT_MS, EVENT.SEQ)
                .fetch(EVENT.TEXT);
    }

    public EvidenceSummary summary(String attemptId) {
        Record row = tx.sql.fetchSingle(ATTEMPT, ATTEMPT.ID.eq(attemptId));
        Optional<TokenUsage> usage = tx.sessions().total(attemptId);
        return new EvidenceSummary(
                attemptId + ":evidence",
                Attempt.SCHEMA_VERSION,
                attemptId,
                row.get(ATTEMPT.TOOL_CALLS),
                row.get(ATTEMPT.FILE_READS),
                row.get(ATTEMPT.FILE_WRITES),
                row.get(ATTEMPT.COMMANDS_RUN),
                row.get(ATTEMPT.DURATION_MS),
                row.get(ATTEMPT.TESTS_RUN),
                row.get(ATTEMPT.TESTS_PASSED),
                row.get(ATTEMPT.TESTS_FAILED),
                row.get(ATTEMPT.LINT_PASSED),
                row.get(ATTEMPT.BUILD_PASSED),
                usage.map(TokenUsage::inputTokens).orElse(null),
                usage.map(TokenUsage::cachedTokens).orElse(null),
                usage.map(TokenUsage::outputTokens).orElse(null),
                usage.map(TokenUsage::costUsd).orElse(null),
                prompts(attemptId, Long.MIN_VALUE, Long.MAX_VALUE),
                null,
                row.get(ATTEMPT.RAW_TRACE_REF),
                row.get(ATTEMPT.LOGS_REF));
    }

    public void addFile(String attemptId, FileKind kind, String path) {
        tx.connection.execute(ADD_FILE, attemptId, kind.text(), path);
    }

    private static Field<Long> plus(Field<Long> counter, int number) {
        return counter.plus(argument(number, counter));
    }

    private static TimelineEntry toEntry(Record row) {
        String files = row.get(EVENT.FILES_JSON);
        return new TimelineEntry(
                Times.text(Instant.ofEpochMilli(row.get(EVENT.AT_MS))),
                row.get(EVENT.KIND),
                row.get(EVENT.TEXT),
                row.get(EVENT.TOOL),
                row.get(EVENT.CATEGORY),
                row.get(EVENT.DURATION_MS),
                row.get(EVENT.SUCCESS),
                files == null ? List.of() : List.of(Json.read(files, FileAccess[].class)),
                null);
    }
}
