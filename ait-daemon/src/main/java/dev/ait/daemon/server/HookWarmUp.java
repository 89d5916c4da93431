package dev.ait.daemon.server;

import dev.ait.daemon.agent.hook.ObservationSanitizer;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.report.query.QueryService;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;

/**
 * Warms up the JIT compiler by recording and listing dummy attempts in a scratch database, which closing deletes. The
 * repository's own database is never opened.
 */
public final class HookWarmUp implements AutoCloseable {
    private static final int LISTED = 4;

    private final Path file;
    private final Repo scratch;
    private final Caller caller;

    public HookWarmUp(RepoLayout layout, Caller caller) {
        this.caller = caller;
        file = layout.state().resolve("warm-up.sqlite3");
        delete();
        scratch = new Repo(layout, Store.open(file, layout.root(), Clock.systemUTC()));
    }

    /** Thrown to roll a transaction back, which spares the disk. */
    private static final class Rollback extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Rollback() {
            super(null, null, false, false);
        }
    }

    /** Records a tool call, and returns a list of attempts. */
    public List<Attempt> round() {
        List<Attempt> listed =
                new QueryService(scratch.store()).attempts(Filter.ALL.withoutQuestions(), new PageRequest(LISTED, 0));
        try {
            recordToolCall(listed.size() < LISTED);
        } catch (Rollback expected) {
            // Only the first few are kept, to have something to list.
        }
        return listed;
    }

    @Override
    public void close() {
        scratch.backgroundGit().close();
        scratch.store().close();
        delete();
    }

    private void delete() {
        List.of("", "-wal", "-shm", "-journal").forEach(suffix -> Disk.delete(Path.of(file + suffix)));
    }

    private void recordToolCall(boolean keep) {
        String id = Ids.next();
        Path workspace = scratch.layout().worktrees().resolve(id);
        Intent intent =
                IntentService.compose(scratch, caller, new IntentService.Draft("Rehearse", null, null, List.of()));
        Observation.ToolCall call = new Observation.ToolCall(
                "edit",
                id,
                EventPayload.Category.WRITE,
                1,
                true,
                List.of(new EventPayload.FileAccess(
                        workspace.resolve("file.txt").toString(), EventPayload.Access.WRITE)));
        Observation seen = new ObservationSanitizer(scratch.redactor(caller), workspace)
                .clean(new Observation(
                        id, Observation.Kind.TOOL, scratch.clock().instant(), "make check", call));
        CapturedFile.of(scratch.layout().commonDir(), List.of("HEAD"));
        scratch.store().update(tx -> {
            tx.intents().insert(intent);
            tx.attempts()
                    .insert(new AttemptTable.NewAttempt(
                            id, id, intent.id(), "ait:rehearsal", workspace, id, id, null, id));
            tx.runs().of(id);
            tx.evidence().add(id, seen);
            tx.sessions().save(new SessionTable.Session(id, "rehearsal", id, null, ""), seen.at());
            tx.overview().othersChanging(id, "file.txt");
            tx.attempts().get(id);
            if (!keep) {
                throw new Rollback();
            }
        });
    }
}
