package dev.ait.daemon.report.query;

import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentStatus;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts intents and attempts into a store for the query tests. */
final class SampleRecords {
    private SampleRecords() {}

    static void intent(Transaction tx, String id, String title, @Nullable String kind, List<String> tags) {
        String created = "2026-01-02T03:04:05Z";
        tx.intents()
                .insert(new Intent(
                        id, 0, title, "about " + id, kind, IntentStatus.OPEN, created, "user", "ada", tags, null));
    }

    static AttemptUpdate attempt(Transaction tx, String id, String intentId) {
        tx.attempts()
                .insert(new AttemptTable.NewAttempt(
                        id, "try-" + id, intentId, "shell:me", Path.of(id), "ait/try-" + id, "base", "main", "hash"));
        return tx.attempt(id);
    }
}
