package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.NameLinks;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Renames an attempt, together with its branch and its worktree directory. */
public final class AttemptRenamer {
    private final Repo repo;
    private final RunLiveness runs;
    private final AttemptWorktrees worktrees;

    /**
     * The journal's record of a rename. {@code path} is relative to the repository's root, and {@code tip} is the
     * commit that the old branch pointed at.
     */
    private record Renaming(
            String name,
            String branch,
            String path,
            @Nullable String tip) {}

    private record Keep(boolean directory, boolean branch, boolean oldName) {}

    public AttemptRenamer(Repo repo, RunLiveness runs, AttemptWorktrees worktrees) {
        this.repo = repo;
        this.runs = runs;
        this.worktrees = worktrees;
    }

    /** While an agent runs, the directory stays and the old name goes on working, as the agent knows both. */
    public void rename(Caller caller, String attemptId, String name) {
        AttemptWorktrees.NameRequest requestedName =
                new AttemptWorktrees.NameRequest(AttemptNames.requireValid(name), true);
        repo.withAttempt(caller, attemptId, found -> {
            boolean running = runs.liveRun(attemptId).isPresent();
            Attempt attempt = running ? found : runs.requireIdle(caller, found);
            Git git = Git.in(attempt.workspace(), caller);
            if (AttemptRefresher.isOnDisk(attempt)) {
                AttemptCommitter.requireNoOperationInProgress(
                        git, git.files().status(), "the worktree of " + attempt.name());
            }
            // Submodules, a running agent and a sandbox's dependencies depend on the directory's path.
            boolean keepsDirectory = running
                    || SandboxPolicy.isSandboxed(repo, attempt)
                    || attempt.isInPlace()
                    || attempt.reportedStatus() == ReportedStatus.RUNNING
                    || (attempt.workspacePresent()
                            && (!AttemptRefresher.isOnDisk(attempt)
                                    || git.files().keepsSubmoduleRepositories()));
            rename(caller, attempt, requestedName, new Keep(keepsDirectory, false, running));
            return true;
        });
    }

    /**
     * Gives an attempt a name that ait has chosen. Nothing that others may know stops working: the directory and the old
     * name stay, and so does a branch that has been pushed.
     */
    void renameInPassing(Caller caller, Attempt attempt, String stem) {
        repo.requireLock(attempt.id());
        boolean pushed =
                !new RemoteBranches(repo.git(caller)).tipsOf(attempt.branch()).isEmpty();
        rename(caller, attempt, new AttemptWorktrees.NameRequest(stem, false), new Keep(true, pushed, true));
    }

    private void rename(Caller caller, Attempt attempt, AttemptWorktrees.NameRequest requested, Keep keep) {
        repo.changeWorktrees(() -> {
            AttemptWorktrees.Place place = formerPlace(caller, attempt, requested.name())
                    .orElseGet(() -> worktrees.choose(caller, Disk.parent(attempt.workspace()), requested));
            Renaming renaming = new Renaming(
                    place.name(),
                    keep.branch() ? attempt.branch() : place.branch(),
                    repo.layout()
                            .root()
                            .relativize(keep.directory() ? attempt.workspace() : place.path())
                            .toString(),
                    keep.branch()
                            ? null
                            : repo.git(caller)
                                    .refs()
                                    .branchTip(attempt.branch())
                                    .orElse(null));
            finish(caller, repo.store().write(tx -> {
                if (keep.oldName()) {
                    tx.aliases().keepName(attempt.id());
                } else {
                    tx.aliases().remove(attempt.name());
                }
                return tx.operations().start(OperationTable.Kind.RENAME, attempt.id(), renaming);
            }));
        });
    }

    /** An attempt may take a former name back, although its own directory or a link to it still has that name. */
    private Optional<AttemptWorktrees.Place> formerPlace(Caller caller, Attempt attempt, String name) {
        Path path = attempt.workspace().resolveSibling(name);
        String branch = AttemptNames.BRANCH_PREFIX + name;
        boolean own = !name.equalsIgnoreCase(attempt.name())
                && RealPaths.of(path).equals(attempt.workspace())
                && repo.store().read(tx -> !tx.attempts().isNameTaken(name))
                && (branch.equals(attempt.branch())
                        || repo.git(caller).refs().branchTip(branch).isEmpty());
        return own ? Optional.of(new AttemptWorktrees.Place(name, path, branch)) : Optional.empty();
    }

    /** Moves an idle attempt's worktree into another directory on the same disk. Its name and branch stay. */
    void move(Caller caller, Attempt attempt, Path directory) {
        repo.requireLock(attempt.id());
        Renaming renaming = new Renaming(
                attempt.name(),
                attempt.branch(),
                repo.layout()
                        .root()
                        .relativize(directory.resolve(attempt.name()))
                        .toString(),
                null);
        repo.changeWorktrees(() -> finish(
                caller,
                repo.store().write(tx -> tx.operations().start(OperationTable.Kind.RENAME, attempt.id(), renaming))));
    }

    /** Carries out a rename from the journal. Every step is idempotent, so recovery calls this too. */
    public void finish(Caller caller, Operation operation) {
        Renaming renaming = operation.detail(Renaming.class);
        Attempt attempt = repo.attempt(operation.attemptId());
        Path path = repo.layout().root().resolve(renaming.path()).normalize();
        if (renaming.tip() != null) {
            renameBranch(caller, attempt.branch(), renaming.branch(), renaming.tip());
        }
        boolean moves = !path.equals(attempt.workspace());
        if (moves) {
            NameLinks.remove(attempt);
        }
        try {
            if (attempt.workspacePresent() && !Disk.exists(path) && Disk.exists(attempt.workspace())) {
                Files.move(attempt.workspace(), path, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw Disk.failure("move", attempt.workspace(), e);
        }
        if (!attempt.isInPlace()) {
            Worktrees.relink(repo.layout().commonDir(), path);
        }
        repo.store().update(tx -> {
            if (!renaming.name().equals(attempt.name())) {
                tx.aliases().remove(renaming.name());
                tx.attempts().retarget(attempt.branch(), renaming.branch());
            }
            tx.attempt(attempt.id())
                    .renamed(renaming.name(), renaming.branch(), path)
                    .save();
            tx.operations().done(operation);
        });
        NameLinks.create(repo.attempt(attempt.id()));
        if (moves) {
            Log.failures("correct the paths in " + attempt.id(), () -> worktrees.followWorktree(caller, path));
        }
    }

    /**
     * git renames a branch in three steps: it deletes the old ref, writes the new one and updates HEAD. A full disk can
     * stop it after any of them, so this completes whichever steps are missing.
     */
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
