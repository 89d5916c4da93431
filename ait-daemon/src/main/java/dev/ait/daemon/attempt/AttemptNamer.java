package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.result.Attempt;
import java.util.Optional;
import java.util.regex.Pattern;

/** Replaces a stand-in name such as {@code claude-2}, and the title with it, once a turn has written something. */
public final class AttemptNamer {
    /** Words that make no sense at the end of a name that was cut short. */
    private static final Pattern LOOSE_END =
            Pattern.compile("(-(a|an|and|as|at|by|for|from|if|in|is|of|on|or|so|that|the|to|when|which|with))+$");

    private final Repo repo;
    private final AttemptRenamer renamer;
    private final Checkpoints checkpoints;

    public AttemptNamer(Repo repo, AttemptRenamer renamer, Checkpoints checkpoints) {
        this.repo = repo;
        this.renamer = renamer;
        this.checkpoints = checkpoints;
    }

    /**
     * Call it only while the agent waits or has ended, because git cannot rename a branch in one step. It never fails or
     * waits: if the attempt is busy, the end of the next turn tries again.
     */
    public void nameAfterWork(Caller caller, String attemptId) {
        if (repo.store().read(tx -> tx.aliases().hasStandInName(tx.attempts().get(attemptId)))) {
            Log.failures("name " + attemptId, () -> repo.ifAttemptIdle(attemptId, attempt -> name(caller, attempt)));
        }
    }

    /** Replaces a stand-in name with one from the title. The attempt must be locked, and nothing may work in it. */
    public void nameAfterTitle(Caller caller, Attempt attempt) {
        renamer.renameInPassing(caller, attempt, AttemptNames.slug(attempt.intentTitle()));
    }

    private void name(Caller caller, Attempt attempt) {
        Optional<String> summary = repo.store()
                .read(tx -> tx.aliases().hasStandInName(attempt)
                        ? WritingTurns.summaries(
                                        tx, attempt.id(), tx.checkpoints().numbered(attempt), Long.MIN_VALUE)
                                .stream()
                                .findFirst()
                        : Optional.empty());
        if (summary.isEmpty()
                || (AttemptRefresher.isOnDisk(attempt)
                        && Git.in(attempt.workspace(), caller)
                                .files()
                                .operationInProgress()
                                .isPresent())) {
            return;
        }
        String slug = AttemptNames.slug(summary.get());
        String stem = slug.length() + 2 < summary.get().length()
                ? LOOSE_END.matcher(slug).replaceFirst("")
                : slug;
        if (attempt.name().matches(Pattern.quote(slug) + "(-[0-9]+)?")) {
            repo.store().update(tx -> tx.aliases().remove(attempt.name()));
            return;
        }
        repo.store().update(tx -> tx.intents().retitle(attempt.intentId(), summary.get()));
        // git must not be scanning the worktree while its branch has no name.
        checkpoints.of(attempt.id());
        renamer.renameInPassing(caller, attempt, stem);
    }
}
