package dev.ait.daemon.workspace.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitCryptKeys;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** Undoes whatever keeps git from seeing the work in an attempt's worktree. It changes none of the files. */
public final class WorktreeRepair {
    private WorktreeRepair() {}

    /** Call it before reading a worktree whose work is to be saved or landed. The worktree may turn out to be gone. */
    public static void revealWork(Repo repo, Caller caller, Attempt attempt) {
        reconnectIfLost(repo, caller, attempt);
        if (Files.isDirectory(attempt.workspace())) {
            WorkingTree files = Git.in(attempt.workspace(), caller).files();
            // The user may have unlocked the repository since the worktree was made.
            GitCryptKeys.share(repo.layout().commonDir(), files.location().gitDir());
            files.rebuildEmptyIndex();
            files.revealEdits();
        }
    }

    /**
     * Mends a worktree whose {@code .git} has been deleted or replaced, or whose record git has pruned. If the worktree was
     * deleted and something else is in its place, that is moved aside, and the worktree counts as deleted.
     */
    public static void reconnectIfLost(Repo repo, Caller caller, Attempt attempt) {
        Path path = attempt.workspace();
        if (attempt.isInPlace() || !Disk.exists(path) || !isLost(repo, path)) {
            return;
        }
        if (Files.isDirectory(path, NOFOLLOW_LINKS) && hasMostOfItsFiles(repo.git(caller), attempt)) {
            repo.changeWorktrees(() -> reconnect(repo, caller, attempt));
            return;
        }
        Path kept = path.resolveSibling(path.getFileName() + ".found-" + Ids.next());
        Disk.rename(path, kept);
        String warning =
                "the worktree of %s was deleted; what was in its place is now in %s".formatted(attempt.name(), kept);
        repo.store().update(tx -> tx.evidence().log(attempt.id(), Observation.Kind.WARNING, warning));
        caller.user().warn(warning);
    }

    private static boolean isLost(Repo repo, Path worktree) {
        Path commonDir = repo.layout().commonDir();
        Path real = RealPaths.of(worktree);
        if (Files.isSymbolicLink(worktree)
                && repo.store().read(tx -> tx.attempts().inWorkspace(real)).isPresent()) {
            return true;
        }
        return !Worktrees.isLinked(commonDir, real)
                && !Worktrees.isLinked(commonDir, worktree)
                && !Worktrees.belongsToAnother(commonDir, real);
    }

    /** A build tool may make a few of a deleted worktree's files again. That must not read as a deletion of all the others. */
    private static boolean hasMostOfItsFiles(Git git, Attempt attempt) {
        Set<String> paths = git.trees().paths(attempt.headOid());
        return 2
                        * paths.stream()
                                .filter(path -> Disk.exists(ByteStrings.resolve(attempt.workspace(), path)))
                                .count()
                >= paths.size();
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
        Optional<SandboxRules> sandbox = SandboxPolicy.rulesAgain(repo, caller, attempt);
        HostedWorktree hosted = HostPolicy.markFor(repo, caller, attempt);
        repo.git(SandboxPolicy.guarded(hosted.guard(caller), sandbox))
                .worktrees()
                .reconnect(commonDir, attempt.workspace(), attempt.branch());
        sandbox.ifPresent(rules -> SandboxedWorktree.mark(attempt.workspace(), caller, rules));
        hosted.mark(attempt.workspace());
        caller.user().warn("git had lost the worktree of %s; it is connected again".formatted(attempt.name()));
    }
}
