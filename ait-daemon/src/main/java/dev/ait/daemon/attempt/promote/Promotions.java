package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.blame.CommitNoteWriter;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import java.nio.file.Path;
import java.util.List;

/** Begins a {@link Promotion}, and runs the steps that follow a successful one. */
public final class Promotions {
    private final Repo repo;
    private final Promotion.Parts parts;
    private final ProjectHooks hooks;
    private final CommitNoteWriter noteWriter;

    public Promotions(
            Repo repo,
            AttemptRefresher refresher,
            BranchMover mover,
            RemovalGuard guard,
            UndoRecorder recorder,
            ProjectHooks hooks,
            CommitNoteWriter noteWriter) {
        this.repo = repo;
        this.parts = new Promotion.Parts(repo, refresher, mover, guard, recorder);
        this.hooks = hooks;
        this.noteWriter = noteWriter;
    }

    Promotion begin(Caller caller, TargetBranch target, String summary, List<String> attemptIds) {
        return new Promotion(parts, caller, target, summary, attemptIds);
    }

    /** Writes the commit notes and runs {@code post_merge}, with no lock held. A failure here is only a warning. */
    void afterwards(Caller caller, String attemptId, TargetBranch target) {
        noteWriter.annotateOrWarn(caller, attemptId);
        repo.store()
                .read(tx -> tx.links()
                        .publication(attemptId)
                        .filter(place -> place.joined())
                        .filter(place -> target.branch().equals(place.branch())
                                || target.branch().matches("pr-[0-9]+")))
                .ifPresent(place -> caller.user()
                        .hint("to update the pull request: "
                                + Texts.shellLine(List.of(
                                        "git", "push", place.remote(), target.branch() + ":" + place.branch()))));
        try {
            if (!hooks.lines(caller, ConfigKeys.POST_MERGE).isEmpty()) {
                Path checkout = parts.mover()
                        .checkoutOf(caller, target.ref())
                        .orElse(repo.layout().root());
                hooks.run(
                        caller,
                        ConfigKeys.POST_MERGE,
                        HookContext.of(repo.attempt(attemptId)).landingOn(target.branch()),
                        checkout,
                        (line, outcome) -> {});
            }
        } catch (AitException e) {
            caller.user().warn(e.getMessage());
        }
    }
}
