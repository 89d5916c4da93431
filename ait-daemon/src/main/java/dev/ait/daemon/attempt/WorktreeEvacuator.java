package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.WorktreeDirectory;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Moves the worktrees that 0.1.0 made in the checkout out of it, for {@code ait doctor --fix}. */
public final class WorktreeEvacuator {
    private final Repo repo;
    private final AttemptRenamer renamer;
    private final RunLiveness liveness;
    private final AttemptWorktrees worktrees;
    private final RemovalGuard guard;

    public WorktreeEvacuator(
            Repo repo, AttemptRenamer renamer, RunLiveness liveness, AttemptWorktrees worktrees, RemovalGuard guard) {
        this.repo = repo;
        this.renamer = renamer;
        this.liveness = liveness;
        this.worktrees = worktrees;
        this.guard = guard;
    }

    /** Returns the new paths. The caller is warned of each worktree that has to stay, and why. */
    public List<Path> moveIdleOnes(Caller caller) {
        List<Path> moved = new ArrayList<>();
        for (Path path : new WorktreeDirectory(repo.layout()).insideCheckout(caller)) {
            repo.store()
                    .read(tx -> tx.attempts().inWorkspace(path))
                    .ifPresent(found -> repo.ifAttemptIdle(found.id(), attempt -> {
                        Path directory = worktrees.directory(caller);
                        obstacle(caller, attempt, directory)
                                .ifPresentOrElse(
                                        reason -> caller.user()
                                                .warn("the worktree of %s stays in your checkout: %s"
                                                        .formatted(attempt.name(), reason)),
                                        () -> {
                                            renamer.move(caller, attempt, directory);
                                            worktrees.provideDependencies(caller, repo.attempt(attempt.id()));
                                            moved.add(repo.attempt(attempt.id()).workspace());
                                        });
                    }));
        }
        return moved;
    }

    private Optional<String> obstacle(Caller caller, Attempt attempt, Path directory) {
        Path path = attempt.workspace();
        if (liveness.liveRun(attempt.id()).isPresent()
                || attempt.reportedStatus() == ReportedStatus.RUNNING
                || guard.isOccupied(attempt)
                || RealPaths.of(caller.cwd()).startsWith(path)) {
            return Optional.of("a process is working in it");
        }
        if (!Worktrees.isLinked(repo.layout().commonDir(), path)) {
            return Optional.of("it is no longer a git worktree");
        }
        if (repo.git(caller).worktrees().list().stream()
                .anyMatch(worktree -> worktree.path().equals(path) && worktree.locked())) {
            return Optional.of("it is locked");
        }
        if (Git.in(path, caller).files().keepsSubmoduleRepositories()) {
            return Optional.of("its submodules are tied to its path");
        }
        if (Disk.exists(directory.resolve(attempt.name()))) {
            return Optional.of(directory.resolve(attempt.name()) + " is in the way");
        }
        return Disk.isSameFileSystem(path, directory)
                ? Optional.empty()
                : Optional.of(directory + " is on another disk");
    }
}
