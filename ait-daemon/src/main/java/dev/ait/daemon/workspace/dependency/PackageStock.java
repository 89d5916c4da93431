package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The background work on packages: keeps the {@link SparePackages} current, and deletes the packages of removed worktrees. */
public final class PackageStock {
    /** A short run has ended by then, and a long one is waiting for its model. */
    private static final Duration DELAY = Duration.ofSeconds(1);

    private final Repo repo;
    private final DependencyFinder finder;
    private volatile @Nullable Followed followed;

    /** The packages that the spare copy is of, and how their install stood when it was last looked at. */
    private record Followed(Caller caller, Path source, List<Dependency> packages, String installStamp) {}

    public PackageStock(Repo repo, DependencyFinder finder) {
        this.repo = repo;
        this.finder = finder;
    }

    /** Soon has a copy of the source's packages made for the next worktree. From then on it follows their installs. */
    public void replenishSoon(Caller caller, Path source) {
        Caller quiet = new Caller(source, caller.env(), UserChannel.NONE);
        repo.backgroundGit().schedule("keep a copy of the packages ready", DELAY, () -> {
            followed = null;
            AttemptHome.find(repo.layout()).ifPresent(AttemptHome::deleteLeftovers);
            List<Dependency> packages = Config.load(repo.layout(), quiet).value(ConfigKeys.SPARES) == 0
                    ? List.of()
                    : finder.find(quiet, source)
                            .map(DependencyFinder.Found::packages)
                            .orElse(List.of());
            if (packages.isEmpty()) {
                spare().ifPresent(SparePackages::discard);
                return;
            }
            followed = new Followed(quiet, source, packages, SparePackages.installStamp(packages));
            new SparePackages(AttemptHome.ensure(repo.layout(), quiet)).refill(packages);
        });
    }

    /** For a daemon's start: goes on with the spare copy that the last daemon kept. */
    public void resume(Caller daemon) {
        if (spare().filter(SparePackages::exists).isPresent()) {
            replenishSoon(daemon, repo.layout().root());
        }
        deleteLeftoversSoon();
    }

    /** Has the spare copy follow a reinstall. It starts no process unless there has been one. */
    public void follow() {
        Followed last = followed;
        if (last != null && !last.installStamp().equals(SparePackages.installStamp(last.packages()))) {
            replenishSoon(last.caller(), last.source());
        }
    }

    /** Deletes the spare copy until the next attempt, and returns its size. */
    public long dropSpare(boolean dryRun) {
        long size = spare().map(SparePackages::size).orElse(0L);
        if (!dryRun) {
            followed = null;
            spare().ifPresent(SparePackages::discard);
        }
        return size;
    }

    public void deleteLeftoversSoon() {
        AttemptHome.find(repo.layout())
                .ifPresent(home -> repo.backgroundGit()
                        .schedule("delete removed packages", DELAY, () -> AttemptHome.deleteLeftovers(home)));
    }

    Optional<SparePackages> spare() {
        return AttemptHome.find(repo.layout()).map(SparePackages::new);
    }
}
