package dev.ait.daemon.server;

import dev.ait.daemon.agent.hook.ObservationSanitizer;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.util.List;

/** Warms up the JIT compiler by recording a dummy tool call in a transaction that is rolled back. */
public final class HookWarmUp {
    private HookWarmUp() {}

    /** Thrown to roll the transaction back, which also keeps subscribers from being notified. */
    private static final class Rollback extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final transient Attempt attempt;

        Rollback(Attempt attempt) {
            super(null, null, false, false);
            this.attempt = attempt;
        }
    }

    /** Returns the dummy attempt, which is not stored. */
    public static Attempt toolCall(Repo repo, Caller caller) {
        String id = Ids.next();
        Path workspace = repo.layout().worktrees().resolve(id);
        Intent intent = IntentService.compose(repo, caller, new IntentService.Draft("Rehearse", null, null, List.of()));
        Observation.ToolCall call = new Observation.ToolCall(
                "edit",
                id,
                EventPayload.Category.WRITE,
                1,
                true,
                List.of(new EventPayload.FileAccess(
                        workspace.resolve("file.txt").toString(), EventPayload.Access.WRITE)));
        Observation seen = new ObservationSanitizer(repo.redactor(caller), workspace)
                .clean(new Observation(id, Observation.Kind.TOOL, repo.clock().instant(), "make check", call));
        CapturedFile.of(repo.layout().commonDir(), List.of("HEAD"));
        try {
            return repo.store().write(tx -> {
                tx.intents().insert(intent);
                tx.attempts()
                        .insert(new AttemptTable.NewAttempt(
                                id, id, intent.id(), "ait:rehearsal", workspace, id, id, null, id));
                tx.runs().of(id);
                tx.evidence().add(id, seen);
                tx.sessions().save(new SessionTable.Session(id, "rehearsal", id, null, ""), seen.at());
                tx.overview().othersChanging(id, "file.txt");
                throw new Rollback(tx.attempts().get(id));
            });
        } catch (Rollback rollback) {
            return rollback.attempt;
        }
    }
}
