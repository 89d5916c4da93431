package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Asks every {@link Ecosystem} what a working tree has to give. It needs no daemon. */
public final class DependencyFinder {
    private final RepoLayout layout;
    private final List<Ecosystem> ecosystems = List.of(
            new NodePackages(),
            new YarnPlugAndPlay(),
            new PythonEnvironments(),
            new GoModules(),
            new CargoCrates(),
            BuildSettings.MAVEN,
            BuildSettings.GRADLE,
            new AgentInstructions());
    private final LruCache<Path, CheckoutScan> scans = new LruCache<>(4);

    /** What a working tree has to give. */
    public static final class Found {
        final CheckoutScan scan;
        final List<Dependency> all;

        private Found(CheckoutScan scan, List<Dependency> all) {
            this.scan = scan;
            this.all = all;
        }

        public List<Dependency> all() {
            return all;
        }

        List<Dependency> packages() {
            return all.stream()
                    .filter(each -> each.kind() == Dependency.Kind.PACKAGES)
                    .toList();
        }
    }

    public DependencyFinder(RepoLayout layout) {
        this.layout = layout;
    }

    /** Empty if the setting is off, or the source is no working tree. It tells the caller nothing, so it can run on any thread. */
    public Optional<Found> find(Caller caller, Path source) {
        Caller quiet = new Caller(caller.cwd(), caller.env(), UserChannel.NONE);
        if (!Disk.exists(source.resolve(".git")) || !Config.load(layout, quiet).value(ConfigKeys.DEPENDENCIES)) {
            return Optional.empty();
        }
        CheckoutScan scan = scan(quiet, source);
        Map<String, Dependency> byPath = new LinkedHashMap<>();
        ecosystems.forEach(ecosystem -> Log.failures(
                "look for dependencies of " + ecosystem.name(),
                () -> ecosystem.find(scan, quiet).forEach(each -> byPath.putIfAbsent(each.path(), each))));
        return Optional.of(new Found(scan, List.copyOf(byPath.values())));
    }

    CheckoutScan scan(Caller caller, Path source) {
        CheckoutScan scan = scans.get(source);
        if (scan == null || !scan.isCurrent()) {
            scan = new CheckoutScan(Git.in(source, caller));
            scans.put(source, scan);
        }
        return scan;
    }

    /** Whether these shell commands install it, so that ait should not. */
    public boolean isInstalledBy(Dependency dependency, String commands) {
        return dependency.isDirectory() && ecosystemOf(dependency).isInstalledBy(commands);
    }

    List<Ecosystem> ecosystems() {
        return ecosystems;
    }

    Ecosystem ecosystemOf(Dependency dependency) {
        // A later release may have recorded one that this release does not know.
        return ecosystems.stream()
                .filter(ecosystem -> ecosystem.name().equals(dependency.ecosystem()))
                .findFirst()
                .orElseGet(() -> new BuildSettings(dependency.ecosystem(), List.of(), List.of()));
    }
}
