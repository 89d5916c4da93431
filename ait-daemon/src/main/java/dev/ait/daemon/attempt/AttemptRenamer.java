package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/** Gives an attempt another name, and its branch and directory with it. */
public final class AttemptRenamer {
    private final Repo repo;
    private final RunLiveness runs;
    private final AttemptWorktrees worktrees;

    /** {@code path} is relative to the repository's root, and {@code tip} is where the branch was. */
    private record Renaming(
            String name,
            String branch,
            String path,
            @Nullable String tip) {}

    public AttemptRenamer(Repo repo, RunLiveness runs, AttemptWorktrees worktrees) {
        this.repo = repo;
        this.runs = runs;
        this.worktrees = worktrees;
    }

    public void rename(Caller caller, String attemptId, String name) {
        AttemptWorktrees.Wish wish = new AttemptWorktrees.Wish(AttemptNames.requireValid(name), true);
        repo.withAttempt(attemptId, found -> {
            Attempt attempt = runs.requireIdle(caller, found);
            Git git = Git.in(attempt.workspace(), caller);
            if (AttemptRefresher.isOnDisk(attempt)) {
                AttemptCommitter.requireSettled(git, git.files().status(), "the worktree of " + attempt.name());
            }
            // Submodules are tied to their path, and a harness at work has been told it.
            boolean stays = attempt.reportedStatus() == ReportedStatus.RUNNING
                    || (attempt.workspacePresent()
                            && (!AttemptRefresher.isOnDisk(attempt)
                                    || git.files().keepsSubmoduleRepositories()));
            repo.changeWorktrees(() -> {
                AttemptWorktrees.Place place = worktrees.choose(caller, Disk.parent(attempt.workspace()), wish);
                Renaming renaming = new Renaming(
                        name,
                        place.branch(),
                        repo.layout()
                                .root()
                                .relativize(stays ? attempt.workspace() : place.path())
                                .toString(),
                        repo.git(caller).refs().branchTip(attempt.branch()).orElse(null));
                finish(
                        caller,
                        repo.store()
                                .write(tx -> tx.operations().start(OperationTable.Kind.RENAME, attemptId, renaming)));
            });
            return true;
        });
    }

    /** Every step can be repeated. */
    public void finish(Caller caller, Operation operation) {
        Renaming renaming = operation.detail(Renaming.class);
        Attempt attempt = repo.attempt(operation.attemptId());
        Path path = repo.layout().root().resolve(renaming.path()).normalize();
        if (renaming.tip() != null) {
            renameBranch(caller, attempt.branch(), renaming.branch(), renaming.tip());
        }
        try {
            if (attempt.workspacePresent() && !Disk.exists(path) && Disk.exists(attempt.workspace())) {
                Files.move(attempt.workspace(), path, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw Disk.failure("move", attempt.workspace(), e);
        }
        Worktrees.relink(repo.layout().commonDir(), path);
        repo.store().update(tx -> {
            tx.attempt(attempt.id())
                    .renamed(renaming.name(), renaming.branch(), path)
                    .save();
            tx.operations().done(operation);
        });
    }

    /** git deletes the old ref, writes the new one and then turns HEAD to it. A full disk can stop it anywhere between. */
    private void renameBranch(Caller caller, String from, String to, String tip) {
        Git git = repo.git(caller);
        Refs refs = git.refs();
        if (refs.branchTip(from).isPresent()) {
            if (refs.branchTip(to).isEmpty()) {
                refs.renameBranch(from, to);
            }
            return;
        }
        if (refs.branchTip(to).isEmpty()) {
            refs.move(Refs.HEADS + to, null, tip, "ait: rename");
        }
        git.worktrees().list().stream()
                .filter(worktree -> from.equals(worktree.branch()) && Disk.exists(worktree.path()))
                .forEach(worktree -> Git.in(worktree.path(), caller).refs().pointHeadAt(to));
    }
}
