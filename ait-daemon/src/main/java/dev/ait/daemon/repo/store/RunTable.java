package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.RUN;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.daemon.repo.store.sqlite.ResultRow;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** The programs that launchers started in attempts. */
public final class RunTable {
    private static final PreparedSql OF_ATTEMPT = new PreparedSql(sql -> sql.selectFrom(RUN)
            .where(RUN.ATTEMPT_ID.eq(argument(1, RUN.ATTEMPT_ID)))
            .orderBy(RUN.SEQ));

    private final Transaction tx;

    /**
     * One run. Times are milliseconds since the epoch.
     *
     * @param prompt the prompt on the command line
     * @param ownsWorkspace whether the worktree was created for this run, and so is removed if nothing changed
     * @param detached whether the program leaves an agent working in the background
     * @param landedRange {@code base..head} of the attempt, when it was last promoted, before or during the run
     */
    public record Run(
            String id,
            String attemptId,
            String adapter,
            String agentId,
            @Nullable String model,
            String command,
            @Nullable String prompt,
            boolean ownsWorkspace,
            boolean detached,
            @Nullable String landedRange,
            boolean autoCommit,
            @Nullable String commitMessage,
            long startedMs,
            @Nullable Long endedMs) {}

    RunTable(Transaction tx) {
        this.tx = tx;
    }

    public void insert(Run run) {
        tx.sql
                .insertInto(RUN)
                .set(RUN.ID, run.id())
                .set(RUN.ATTEMPT_ID, run.attemptId())
                .set(RUN.ADAPTER, run.adapter())
                .set(RUN.AGENT_ID, run.agentId())
                .set(RUN.MODEL, run.model())
                .set(RUN.COMMAND, run.command())
                .set(RUN.PROMPT, run.prompt())
                .set(RUN.DETACHED, run.detached())
                .set(RUN.LANDED_RANGE, run.landedRange())
                .set(RUN.OWNS_WORKSPACE, run.ownsWorkspace())
                .set(RUN.AUTO_COMMIT, run.autoCommit())
                .set(RUN.COMMIT_MESSAGE, run.commitMessage())
                .set(RUN.STARTED_MS, run.startedMs())
                .execute();
    }

    public void end(String id, @Nullable Integer exitCode, Instant at) {
        tx.sql
                .update(RUN)
                .set(RUN.ENDED_MS, at.toEpochMilli())
                .set(RUN.EXIT_CODE, exitCode)
                .where(RUN.ID.eq(id))
                .execute();
    }

    public Optional<Run> find(String id) {
        return where(RUN.ID.eq(id)).stream().findFirst();
    }

    public void setLandedRange(String id, String range) {
        tx.sql.update(RUN).set(RUN.LANDED_RANGE, range).where(RUN.ID.eq(id)).execute();
    }

    public void setModel(String id, String model) {
        tx.sql.update(RUN).set(RUN.MODEL, model).where(RUN.ID.eq(id)).execute();
    }

    public Optional<Run> latest(String attemptId) {
        return of(attemptId).stream().reduce((earlier, later) -> later);
    }

    /** Oldest first. */
    public List<Run> of(String attemptId) {
        return tx.connection.fetch(OF_ATTEMPT, RunTable::toRun, attemptId);
    }

    public List<Run> unfinished() {
        return where(RUN.ENDED_MS.isNull());
    }

    public Optional<Run> unfinished(String attemptId) {
        return of(attemptId).stream().filter(run -> run.endedMs() == null).findFirst();
    }

    private List<Run> where(Condition condition) {
        return tx.sql.selectFrom(RUN).where(condition).orderBy(RUN.SEQ).fetch(row -> toRun(ResultRow.of(row)));
    }

    private static Run toRun(ResultRow row) {
        return new Run(
                row.get(RUN.ID),
                row.get(RUN.ATTEMPT_ID),
                row.get(RUN.ADAPTER),
                row.get(RUN.AGENT_ID),
                row.get(RUN.MODEL),
                row.get(RUN.COMMAND),
                row.get(RUN.PROMPT),
                row.get(RUN.OWNS_WORKSPACE),
                row.get(RUN.DETACHED),
                row.get(RUN.LANDED_RANGE),
                row.get(RUN.AUTO_COMMIT),
                row.get(RUN.COMMIT_MESSAGE),
                row.get(RUN.STARTED_MS),
                row.get(RUN.ENDED_MS));
    }
}
