package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_ALIAS;
import static dev.ait.daemon.repo.store.generated.Tables.INTENT;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.store.LegacyRecords.OldAttempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stores imported records in their final state, without passing through the states in between. */
public final class ImportTable {
    private final Transaction tx;

    /** The name, branch and files that an imported attempt gets. */
    public record Placement(
            String name,
            String branch,
            Path workspace,
            boolean present,
            @Nullable String trace) {}

    ImportTable(Transaction tx) {
        this.tx = tx;
    }

    /** Adds the intents that are not stored yet. */
    public void addIntents(List<Intent> intents) {
        List<Intent> fresh = intents.stream()
                .filter(intent -> !tx.sql.fetchExists(INTENT, INTENT.ID.eq(intent.id())))
                .toList();
        fresh.forEach(intent -> tx.intents().insert(intent));
        for (Intent intent : fresh) {
            if (intent.supersededBy() != null) {
                tx.intents().supersede(intent.id(), intent.supersededBy());
            }
        }
    }

    /** Lets another name select an attempt, unless that name selects one already. */
    public void addAlias(String name, String attemptId) {
        if (tx.attempts().named(name).isEmpty()) {
            tx.sql
                    .insertInto(ATTEMPT_ALIAS)
                    .values(name, attemptId)
                    .onConflictDoNothing()
                    .execute();
        }
    }

    public void addAttempt(OldAttempt old, Placement place) {
        tx.attempts()
                .insert(new AttemptTable.NewAttempt(
                        old.id(),
                        place.name(),
                        old.intentId(),
                        old.agentId(),
                        place.workspace(),
                        place.branch(),
                        old.baseOid(),
                        old.target(),
                        old.tokenHash()));
        LegacyRecords.Lifecycle course = old.course();
        LegacyRecords.Counters counters = old.counters();
        String head = old.commits().isEmpty()
                ? old.baseOid()
                : old.commits().get(old.commits().size() - 1).commitOid();
        tx.sql
                .update(ATTEMPT)
                .set(ATTEMPT.ORDINAL, old.ordinal())
                .set(ATTEMPT.AGENT_MODEL, old.model())
                .set(ATTEMPT.AGENT_HARNESS, old.harness())
                .set(ATTEMPT.AGENT_HARNESS_VERSION, old.harnessVersion())
                .set(ATTEMPT.WORKSPACE_PRESENT, place.present())
                .set(ATTEMPT.HEAD_OID, head)
                .set(ATTEMPT.STARTED_AT, course.startedAt())
                .set(ATTEMPT.ENDED_AT, course.endedAt())
                .set(ATTEMPT.HEARTBEAT_AT, course.heartbeatAt())
                .set(ATTEMPT.REPORTED_STATUS, course.reported().text())
                .set(ATTEMPT.VERIFIED_STATUS, course.verified().text())
                .set(ATTEMPT.VERIFIED_AT, course.endedAt())
                .set(ATTEMPT.EXIT_CODE, course.exitCode())
                .set(ATTEMPT.PROMOTION_REF, course.promotionRef())
                .set(ATTEMPT.PROMOTION_OID, course.verified() == VerifiedStatus.PROMOTED ? head : null)
                .set(ATTEMPT.TOOL_CALLS, counters.toolCalls())
                .set(ATTEMPT.FILE_READS, counters.fileReads())
                .set(ATTEMPT.FILE_WRITES, counters.fileWrites())
                .set(ATTEMPT.COMMANDS_RUN, counters.commandsRun())
                .set(ATTEMPT.DURATION_MS, counters.durationMs())
                .where(ATTEMPT.ID.eq(old.id()))
                .execute();
        // Without a recorded reason, the next refresh would mark such an attempt as succeeded.
        boolean unexplained =
                course.verified() == VerifiedStatus.FAILED && requireNonNullElse(course.exitCode(), 0) == 0;
        tx.attempt(old.id())
                .checks(counters.checks())
                .interrupted(course.interrupted())
                .problem(unexplained ? "the Python ait recorded it as failed" : null)
                .traces(
                        place.trace() != null ? place.trace() : old.references().trace(),
                        old.references().logs())
                .save();
        old.files().forEach((kind, paths) -> tx.evidence().replaceFiles(old.id(), kind, paths));
    }
}
