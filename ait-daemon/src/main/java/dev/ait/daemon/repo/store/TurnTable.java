package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.TURN;

import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** The prompts that swarms give to agents, each answered by one run. */
public final class TurnTable {
    /** The stop reason that is stored when the agent printed its done signal. */
    private static final String DONE_SIGNAL = "gave its done signal";

    private final Transaction tx;

    /**
     * One turn. Its id says what it is for, so that a restarted daemon finds it instead of asking again.
     *
     * @param answer the end of what the agent printed on stdout and, if it failed, on stderr
     * @param signalledDone whether ait ended the run because the agent printed its done signal
     * @param stopReason why else ait ended the run
     */
    public record Row(
            String id,
            String attemptId,
            String agent,
            String prompt,
            @Nullable String runId,
            @Nullable Integer exitCode,
            String answer,
            boolean signalledDone,
            @Nullable String stopReason) {}

    TurnTable(Transaction tx) {
        this.tx = tx;
    }

    public void insert(String id, String attemptId, String agent, String prompt) {
        tx.sql
                .insertInto(TURN)
                .set(TURN.ID, id)
                .set(TURN.ATTEMPT_ID, attemptId)
                .set(TURN.AGENT, agent)
                .set(TURN.PROMPT, prompt)
                .execute();
    }

    public void begin(String id, String runId) {
        tx.sql.update(TURN).set(TURN.RUN_ID, runId).where(TURN.ID.eq(id)).execute();
    }

    public void end(String id, int exitCode, String answer) {
        tx.sql
                .update(TURN)
                .set(TURN.EXIT_CODE, exitCode)
                .set(TURN.ANSWER, answer)
                .where(TURN.ID.eq(id))
                .execute();
    }

    public void markDone(String id) {
        markStopped(id, DONE_SIGNAL);
    }

    /** Only the first reason is kept. */
    public void markStopped(String id, String reason) {
        tx.sql
                .update(TURN)
                .set(TURN.CUT, reason)
                .where(TURN.ID.eq(id).and(TURN.CUT.isNull()))
                .execute();
    }

    /** For a failed turn whose work someone else has finished. */
    public void markSucceeded(String id) {
        tx.sql
                .update(TURN)
                .set(TURN.EXIT_CODE, 0)
                .set(TURN.ANSWER, "")
                .setNull(TURN.CUT)
                .where(TURN.ID.eq(id))
                .execute();
    }

    public void rename(String id, String newId) {
        tx.sql.update(TURN).set(TURN.ID, newId).where(TURN.ID.eq(id)).execute();
    }

    public Optional<Row> find(String id) {
        return where(TURN.ID.eq(id)).stream().findFirst();
    }

    /** How the ids of a subtask's turns begin. */
    public static String prefix(SubtaskTable.Row task) {
        return task.swarmId() + "/" + task.id() + "/";
    }

    /** The subtask's turns, with those of its checkers. */
    public List<Row> of(SubtaskTable.Row task) {
        return startingWith(prefix(task));
    }

    /** The subtask for which an attempt has been given a turn. */
    public Optional<SubtaskTable.Row> subtaskOf(String attemptId) {
        return where(TURN.ATTEMPT_ID.eq(attemptId)).stream()
                .flatMap(turn -> tx.subtasks().of(turn.id().split("/", 2)[0]).stream()
                        .filter(task -> turn.id().startsWith(prefix(task))))
                .findFirst();
    }

    /** {@code prefix} must end with a slash. */
    public List<Row> startingWith(String prefix) {
        return where(TURN.ID.gt(prefix).and(TURN.ID.lt(prefix.substring(0, prefix.length() - 1) + "0")));
    }

    public Optional<Row> ofRun(String runId) {
        return where(TURN.RUN_ID.eq(runId)).stream().findFirst();
    }

    private List<Row> where(Condition condition) {
        return tx.sql
                .selectFrom(TURN)
                .where(condition)
                .fetch(row -> new Row(
                        row.get(TURN.ID),
                        row.get(TURN.ATTEMPT_ID),
                        row.get(TURN.AGENT),
                        row.get(TURN.PROMPT),
                        row.get(TURN.RUN_ID),
                        row.get(TURN.EXIT_CODE),
                        row.get(TURN.ANSWER),
                        DONE_SIGNAL.equals(row.get(TURN.CUT)),
                        DONE_SIGNAL.equals(row.get(TURN.CUT)) ? null : row.get(TURN.CUT)));
    }
}
