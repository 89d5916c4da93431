package dev.ait.daemon.swarm.turn;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.TurnTable;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Gives a subtask that ended without a result a way on. A subtask is always run from its start, and skips the turns that
 * have succeeded, so going on is a matter of replacing the turn that failed.
 */
public final class SubtaskRevival {
    static final String BY_USER = "finished outside the swarm";

    private static final Pattern REPLAYED = Pattern.compile("(work|fix|review|revise)/\\d+");

    private SubtaskRevival() {}

    /** Whether a run that is not the swarm's has succeeded where the subtask's own turn failed. */
    public static boolean wasFinishedByUser(Transaction tx, SubtaskTable.Row task) {
        if (task.attemptId() == null
                || (task.state() != Subtask.State.FAILED && task.state() != Subtask.State.STOPPED)) {
            return false;
        }
        Attempt attempt = tx.attempts().get(task.attemptId());
        return attempt.verifiedStatus() == VerifiedStatus.SUCCEEDED
                && failedTurns(tx, task).anyMatch(turn -> turn.attemptId().equals(attempt.id()))
                && tx.runs()
                        .latest(attempt.id())
                        .filter(run -> tx.turns()
                                .ofRun(run.id())
                                .filter(turn -> turn.id().startsWith(task.swarmId()))
                                .isEmpty())
                        .filter(run -> wasGivenWork(tx, run))
                        .isPresent();
    }

    /**
     * Counts the subtasks that the user has finished or promoted, and frees their dependants if the swarm is running. They
     * are then checked and reviewed like any other.
     */
    public static void settle(Store store, String swarmId) {
        if (store.read(tx -> tx.subtasks().of(swarmId).stream().anyMatch(task -> isUnsettled(tx, task)))) {
            store.update(tx -> {
                SwarmTable.Row swarm = tx.swarms().get(swarmId);
                boolean running = swarm.state() == Swarm.State.RUNNING;
                for (SubtaskTable.Row task : tx.subtasks().of(swarmId)) {
                    if (wasPromoted(tx, task)) {
                        tx.subtasks().setState(task, Subtask.State.DONE, BY_USER);
                    } else if (wasFinishedByUser(tx, task)
                            && (running || swarm.options().checker() == null)) {
                        failedTurns(tx, task).forEach(turn -> tx.turns().markSucceeded(turn.id()));
                        tx.subtasks()
                                .setState(
                                        task,
                                        running ? Subtask.State.WAITING : Subtask.State.DONE,
                                        running ? null : BY_USER);
                    } else if (running && task.state() == Subtask.State.BLOCKED) {
                        tx.subtasks().setState(task, Subtask.State.WAITING, null);
                    }
                }
            });
        }
    }

    /** Makes every subtask wait again that has more to do, and returns whether there was one. */
    public static boolean reviveAll(Transaction tx, String swarmId) {
        List<SubtaskTable.Row> revived = tx.subtasks().of(swarmId).stream()
                .filter(task -> canGoOn(tx, task))
                .toList();
        for (SubtaskTable.Row task : revived) {
            boolean finished = wasFinishedByUser(tx, task);
            String suffix = "/before/" + Ids.next();
            for (TurnTable.Row turn : failedTurns(tx, task).toList()) {
                tx.turns()
                        .startingWith(turn.id() + "/retry/")
                        .forEach(retry ->
                                tx.turns().rename(retry.id(), retry.id().replace("/retry/", suffix + "/")));
                if (!turn.attemptId().equals(task.attemptId())) {
                    // The checker's attempt is gone, so its round starts afresh.
                    tx.turns().rename(turn.id(), turn.id() + suffix);
                    tx.reviews().dropLastIfUndecided(swarmId, requireNonNull(task.attemptId()));
                } else if (finished) {
                    tx.turns().markSucceeded(turn.id());
                } else if (turn.runId() != null) {
                    SubtaskTurns.repeat(tx, turn, suffix);
                }
            }
            if (task.state() == Subtask.State.DONE) {
                turns(tx, task)
                        .filter(turn -> turn.id().startsWith(TurnTable.prefix(task) + "fix/"))
                        .forEach(turn -> tx.turns().rename(turn.id(), turn.id() + suffix));
            }
            tx.subtasks().setState(task, Subtask.State.WAITING, null);
        }
        return !revived.isEmpty();
    }

    private static boolean canGoOn(Transaction tx, SubtaskTable.Row task) {
        Optional<Attempt> attempt = Optional.ofNullable(task.attemptId()).map(tx.attempts()::get);
        if (attempt.filter(
                        found -> found.verifiedStatus().isDecided() || found.reportedStatus() == ReportedStatus.RUNNING)
                .isPresent()) {
            return false;
        }
        return switch (task.state()) {
            case FAILED, STOPPED, BLOCKED -> true;
            case DONE -> Objects.equals(task.checksPassed(), false);
            case UNAPPROVED ->
                failedTurns(tx, task).findAny().isPresent()
                        || attempt.flatMap(found -> tx.reviews()
                                        .latest(found.id())
                                        .filter(round -> !round.commit().equals(found.headOid())))
                                .isPresent();
            case WAITING, WORKING, CHECKING, REVIEWING, MERGED -> false;
        };
    }

    private static boolean isUnsettled(Transaction tx, SubtaskTable.Row task) {
        return wasPromoted(tx, task) || wasFinishedByUser(tx, task);
    }

    private static boolean wasPromoted(Transaction tx, SubtaskTable.Row task) {
        return task.attemptId() != null
                && task.state().hasEnded()
                && !task.state().hasResult()
                && tx.attempts().get(task.attemptId()).verifiedStatus() == VerifiedStatus.PROMOTED;
    }

    /** Opening an agent's session and leaving it again finishes nothing. An agent without hooks cannot tell. */
    private static boolean wasGivenWork(Transaction tx, RunTable.Run run) {
        return run.prompt() != null
                || tx.evidence().prompts(run.attemptId(), 0, run.startedMs()).isEmpty()
                || !tx.evidence()
                        .prompts(run.attemptId(), run.startedMs(), Long.MAX_VALUE)
                        .isEmpty();
    }

    private static Stream<TurnTable.Row> failedTurns(Transaction tx, SubtaskTable.Row task) {
        return turns(tx, task).filter(turn -> turn.stopReason() != null || !Objects.equals(turn.exitCode(), 0));
    }

    private static Stream<TurnTable.Row> turns(Transaction tx, SubtaskTable.Row task) {
        String prefix = TurnTable.prefix(task);
        return tx.turns().of(task).stream()
                .filter(turn ->
                        REPLAYED.matcher(turn.id().substring(prefix.length())).matches());
    }
}
