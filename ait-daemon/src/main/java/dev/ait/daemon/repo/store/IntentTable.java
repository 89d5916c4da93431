package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT_TAG;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentStatus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.impl.DSL;

/** Intents and their tags. */
public final class IntentTable {
    private static final Field<String> TAGS =
            DSL.field(DSL.select(DSL.aggregate("json_group_array", String.class, INTENT_TAG.TAG))
                    .from(INTENT_TAG)
                    .where(INTENT_TAG.INTENT_ID.eq(INTENT.ID)));

    private static final PreparedSql ADVANCE = new PreparedSql(sql -> sql.update(INTENT)
            .set(INTENT.STATUS, argument(2, INTENT.STATUS))
            .where(
                    INTENT.ID.eq(argument(1, INTENT.ID)),
                    INTENT.STATUS.in(IntentStatus.OPEN.text(), IntentStatus.RUNNING.text())));

    private static final PreparedSql REPLACE_PROVISIONAL_TITLE = new PreparedSql(sql -> sql.update(INTENT)
            .set(INTENT.TITLE, argument(2, INTENT.TITLE))
            .set(INTENT.TITLE_PROVISIONAL, false)
            .where(INTENT.ID.eq(argument(1, INTENT.ID)), INTENT.TITLE_PROVISIONAL.isTrue()));

    private final Transaction tx;

    IntentTable(Transaction tx) {
        this.tx = tx;
    }

    public void insert(Intent intent) {
        insert(intent, false);
    }

    /** Stores an intent with a provisional title, which its first prompt will replace. */
    public void insertUntitled(Intent intent) {
        insert(intent, true);
    }

    private void insert(Intent intent, boolean provisionalTitle) {
        tx.sql
                .insertInto(INTENT)
                .set(INTENT.ID, intent.id())
                .set(INTENT.TITLE, intent.title())
                .set(INTENT.TITLE_PROVISIONAL, provisionalTitle)
                .set(INTENT.UNTITLED, provisionalTitle)
                .set(INTENT.DESCRIPTION, intent.description())
                .set(INTENT.KIND, intent.kind())
                .set(INTENT.STATUS, intent.status().text())
                .set(INTENT.CREATED_AT, intent.createdAt())
                .set(INTENT.ACTOR_TYPE, intent.createdByActorType())
                .set(INTENT.ACTOR_ID, intent.createdByActorId())
                .execute();
        for (String tag : intent.tags()) {
            tx.sql
                    .insertInto(INTENT_TAG)
                    .values(intent.id(), tag)
                    .onConflictDoNothing()
                    .execute();
        }
        tx.changed("intent", intent.id());
    }

    public Optional<Intent> find(String id) {
        return where(INTENT.ID.eq(id), 1, 0).stream().findFirst();
    }

    public Intent get(String id) {
        return find(id).orElseThrow();
    }

    public List<Intent> withIdContaining(String part, int limit) {
        return where(INTENT.ID.contains(part), limit, 0);
    }

    public void replaceProvisionalTitle(String id, String title) {
        if (tx.connection.execute(REPLACE_PROVISIONAL_TITLE, id, title) > 0) {
            tx.changed("intent", id);
        }
    }

    /** Replaces a title that nobody chose. */
    public void retitle(String id, String title) {
        update(id, Map.of(INTENT.TITLE, title, INTENT.TITLE_PROVISIONAL, false), INTENT.UNTITLED.isTrue());
    }

    /** Records that the title is the start of a prompt. */
    public void markUntitled(String id) {
        update(id, Map.of(INTENT.UNTITLED, true), DSL.noCondition());
    }

    /** Whether the title may be the start of a prompt, which is shared only by opt-in. */
    public boolean isUntitled(String id) {
        return tx.sql.fetchExists(INTENT, INTENT.ID.eq(id), INTENT.UNTITLED.isTrue());
    }

    public void abandon(String id) {
        update(id, Map.of(INTENT.STATUS, IntentStatus.ABANDONED.text()), DSL.noCondition());
    }

    public void supersede(String id, String by) {
        update(id, Map.of(INTENT.STATUS, IntentStatus.SUPERSEDED.text(), INTENT.SUPERSEDED_BY, by), DSL.noCondition());
    }

    /** Sets the status of an open or running intent, and leaves any other unchanged. */
    void advance(String id, IntentStatus status) {
        if (tx.connection.execute(ADVANCE, id, status.text()) > 0) {
            tx.changed("intent", id);
        }
    }

    /** Newest first. */
    List<Intent> where(Condition condition, int limit, int offset) {
        return tx.sql
                .select(INTENT.fields())
                .select(TAGS)
                .from(INTENT)
                .where(condition)
                .orderBy(INTENT.SEQ.desc())
                .limit(limit)
                .offset(offset)
                .fetch(IntentTable::toIntent);
    }

    private void update(String id, Map<Field<?>, Object> values, Condition onlyIf) {
        if (tx.sql.update(INTENT).set(values).where(INTENT.ID.eq(id), onlyIf).execute() > 0) {
            tx.changed("intent", id);
        }
    }

    private static Intent toIntent(Record row) {
        return new Intent(
                row.get(INTENT.ID),
                Attempt.SCHEMA_VERSION,
                row.get(INTENT.TITLE),
                row.get(INTENT.DESCRIPTION),
                row.get(INTENT.KIND),
                Transaction.constant(IntentStatus.class, row.get(INTENT.STATUS)),
                row.get(INTENT.CREATED_AT),
                row.get(INTENT.ACTOR_TYPE),
                row.get(INTENT.ACTOR_ID),
                List.of(Json.read(row.get(TAGS), String[].class)),
                row.get(INTENT.SUPERSEDED_BY));
    }
}
