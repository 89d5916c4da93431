package dev.ait.daemon.swarm.merge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.swarm.turn.SubtaskEndedException;
import dev.ait.daemon.swarm.turn.SubtaskTurns;
import dev.ait.daemon.swarm.work.ReviewLoop;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.SwarmMerge;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Has an attempt's agent, or the user, fix a conflict or a failed check on top of everything that lands before the
 * attempt.
 */
public final class MergeRepairs {
    private static final Pattern MARKER = Pattern.compile("^(<{7}|>{7}) ", Pattern.MULTILINE);

    private final Repo repo;
    private final Restacker restacker;
    private final SubtaskTurns turns;
    private final ReviewLoop reviews;
    private final AttemptCommitter committer;

    /**
     * A conflict or a failed check. {@code mergedTree} is the attempt merged onto the commit {@code ahead}, and
     * {@code prompt} asks its agent for the fix.
     */
    record Problem(SwarmMerge.State kind, String reason, String ahead, String mergedTree, String prompt) {}

    public MergeRepairs(
            Repo repo, Restacker restacker, SubtaskTurns turns, ReviewLoop reviews, AttemptCommitter committer) {
        this.repo = repo;
        this.restacker = restacker;
        this.turns = turns;
        this.reviews = reviews;
        this.committer = committer;
    }

    /**
     * Returns false if the subtask should not be tried again. A repair that fails or leaves conflict markers is rolled
     * back.
     */
    boolean repair(Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, Problem problem, OnConflict policy) {
        Attempt before = repo.attempt(requireNonNull(task.attemptId()));
        boolean hasAgent = !task.agent().equals(SubtaskTable.NO_AGENT);
        String choice = switch (policy) {
            case SKIP -> "s";
            case AGENT -> "a";
            case ASK ->
                caller.user()
                        .ask("%s: %s\n%s[m]end it yourself, or [S]kip it? "
                                .formatted(
                                        before.name(),
                                        problem.reason(),
                                        hasAgent ? "Send it back to its [a]gent, " : ""))
                        .orElse("s")
                        .strip()
                        .toLowerCase(Locale.ROOT);
        };
        boolean byAgent = hasAgent && choice.startsWith("a");
        if (!byAgent && !choice.startsWith("m")) {
            return false;
        }
        int number = repo.store().write(tx -> {
            tx.subtasks().countRepair(task);
            return tx.subtasks().reload(task).repairs();
        });
        restacker.move(caller, before.id(), Restacker.Position.uncommittedOn(problem.ahead(), problem.mergedTree()));
        boolean repaired = false;
        try {
            String answer = "";
            if (byAgent) {
                caller.user()
                        .progress("sending %s back to %s: %s".formatted(before.name(), task.agent(), problem.reason()));
                answer = turns.run(
                        caller,
                        swarm.options(),
                        new SubtaskTurns.Key(task, SubtaskTurns.Purpose.REPAIR, number),
                        before.id(),
                        problem::prompt);
            } else if (caller.user()
                    .ask("Mend the files in %s, then press Enter. ".formatted(before.workspaceRef()))
                    .isEmpty()) {
                return false;
            }
            Attempt after = repo.withAttempt(
                    before.id(), attempt -> committer.commitAndRecord(caller, attempt, null, StageMode.ALL));
            repaired = filesWithConflictMarkers(caller, after).isEmpty();
            if (repaired && swarm.options().checker() != null) {
                reviews.reviewAgain(caller, swarm, task, before.id(), answer);
            }
        } catch (SubtaskEndedException ended) {
            caller.user().warn(ended.reason());
            return ended.state() != Subtask.State.STOPPED;
        } finally {
            if (!repaired) {
                restacker.move(caller, before.id(), Restacker.Position.of(before, repo.git(caller)));
            }
        }
        return true;
    }

    /** The files in which the attempt adds conflict markers. */
    List<String> filesWithConflictMarkers(Caller caller, Attempt attempt) {
        Trees trees = repo.git(caller).trees();
        return trees.changedPaths(attempt.baseRefOid(), attempt.headOid()).stream()
                .filter(path -> markers(trees, attempt.headOid(), path) > markers(trees, attempt.baseRefOid(), path))
                .toList();
    }

    private static long markers(Trees trees, String commit, String path) {
        return trees.read(commit, path)
                .map(bytes -> MARKER.matcher(new String(bytes, UTF_8)).results().count())
                .orElse(0L);
    }
}
