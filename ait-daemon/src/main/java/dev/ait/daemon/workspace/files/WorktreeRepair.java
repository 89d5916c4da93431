package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Undoes whatever keeps git from seeing the work in an attempt's worktree. It changes none of the files. */
public final class WorktreeRepair {
    private WorktreeRepair() {}

    /** Call it before reading a worktree whose work is to be saved or landed. */
    public static void revealWork(Repo repo, Caller caller, Attempt attempt) {
        reconnectIfLost(repo, caller, attempt);
        Git.in(attempt.workspace(), caller).files().revealEdits();
    }

    /** Mends a worktree whose {@code .git} has been deleted or replaced, or whose record git has pruned. */
    public static void reconnectIfLost(Repo repo, Caller caller, Attempt attempt) {
        if (!attempt.isInPlace()
                && isLost(repo.layout().commonDir(), attempt.workspace())
                && hasAnyOfItsFiles(repo.git(caller), attempt)) {
            repo.changeWorktrees(() -> reconnect(repo, caller, attempt));
        }
    }

    private static boolean isLost(Path commonDir, Path worktree) {
        Path real = RealPaths.of(worktree);
        return !Worktrees.isLinked(commonDir, real)
                && !Worktrees.isLinked(commonDir, worktree)
                && !Worktrees.belongsToAnother(commonDir, real);
    }

    /** Otherwise the worktree was deleted and something else is in its place, which would read as a deletion of every file. */
    private static boolean hasAnyOfItsFiles(Git git, Attempt attempt) {
        List<String> names = git.trees().topLevelNames(attempt.headOid());
        return names.isEmpty()
                || names.stream().anyMatch(name -> Disk.exists(ByteStrings.resolve(attempt.workspace(), name)));
    }

    private static void reconnect(Repo repo, Caller caller, Attempt attempt) {
        Path commonDir = repo.layout().commonDir();
        Path dotGit = attempt.workspace().resolve(".git");
        if (Files.isDirectory(dotGit)) {
            // It may hold commits that exist nowhere else.
            Path kept = repo.layout().setAside(attempt.name() + ".git");
            Disk.rename(dotGit, kept);
            caller.user()
                    .warn("%s had become a repository of its own, which is now in %s".formatted(attempt.name(), kept));
        }
        Git git = repo.git(caller);
        if (git.refs().branchTip(attempt.branch()).isEmpty()
                && Worktrees.adminDirectory(commonDir, attempt.workspace()).isEmpty()) {
            git.refs().move(Refs.HEADS + attempt.branch(), null, attempt.headOid(), "ait: repair");
        }
        git.worktrees().reconnect(commonDir, attempt.workspace(), attempt.branch());
        caller.user().warn("git had lost the worktree of %s; it is connected again".formatted(attempt.name()));
    }
}
