package dev.ait.daemon.workspace;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.spare.SpareService;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reconnects a repository that has been moved or copied with its worktrees, and never with those of its original. */
public final class RepositoryMove {
    private final Repo repo;
    private final RepoLayout layout;
    private final Dependencies dependencies;

    public RepositoryMove(Repo repo, Dependencies dependencies) {
        this.repo = repo;
        this.layout = repo.layout();
        this.dependencies = dependencies;
    }

    /** Runs as the daemon starts, before anything touches a worktree. */
    public void follow(Caller daemon) {
        AttemptHome.followRepository(layout, daemon, move -> {
            SpareService.followHome(layout, move);
            for (Attempt attempt : present()) {
                if (attempt.workspace().startsWith(move.formerHome())) {
                    Path path = move.home().resolve(move.formerHome().relativize(attempt.workspace()));
                    if (move.unclaimed() && Files.isDirectory(attempt.workspace()) && !Disk.exists(path)) {
                        // The files may be needed here and still be another's, so each gets its own.
                        Path draft = AttemptHome.newLeftover(move.home());
                        FileCopier.copy(attempt.workspace(), draft);
                        Disk.rename(draft, path);
                    }
                    Worktrees.repoint(layout.commonDir(), attempt.workspace(), path);
                }
            }
            repo.store().update(tx -> tx.attempts().moveDirectory(move.formerHome(), move.home()));
            reconnect(daemon, Optional.of(move.formerRoot()));
        });
        reconnect(daemon, Optional.empty());
    }

    private void reconnect(Caller daemon, Optional<Path> formerRoot) {
        for (Attempt attempt : present()) {
            Path path = attempt.workspace();
            if (attempt.isInPlace()
                    || !Files.isRegularFile(path.resolve(".git"))
                    || Worktrees.isLinked(layout.commonDir(), path)) {
                continue;
            }
            if (!Worktrees.belongsToAnother(layout.commonDir(), path)) {
                Worktrees.relink(layout.commonDir(), path);
                dependencies.followMove(path, formerRoot);
            } else if (formerRoot.isEmpty()) {
                // It lies in a worktree.dir that the original shares. This copy checks it out anew when it is needed.
                Path own = AttemptHome.worktrees(AttemptHome.ensure(layout, daemon))
                        .resolve(attempt.name());
                Worktrees.repoint(layout.commonDir(), path, own);
                repo.store().update(tx -> tx.attempt(attempt.id()).movedTo(own).save());
            }
        }
    }

    private List<Attempt> present() {
        return repo.store().read(tx -> tx.attempts().present());
    }
}
