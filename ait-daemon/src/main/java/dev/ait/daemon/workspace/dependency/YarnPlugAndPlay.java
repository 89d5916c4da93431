package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Yarn without {@code node_modules}: a map of the packages, which may lie in a cache outside the project. */
final class YarnPlugAndPlay implements Ecosystem {
    private static final String MAP = ".pnp.cjs";
    private static final String DATA = ".pnp.data.json";
    private static final Pattern LOCATION = Pattern.compile("(\"packageLocation\": \")([^\"]*)\"");
    /** A package with peers: its number says how many directories to go up from {@code .yarn}. */
    private static final Pattern VIRTUAL = Pattern.compile("(\\./\\.yarn/__virtual__/[^/]+/)(\\d+)/(.*)");

    @Override
    public String name() {
        return "Yarn";
    }

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        List<Dependency> found = new ArrayList<>();
        for (String map : checkout.untrackedNamed(MAP).toList()) {
            checkout.files(
                            this,
                            checkout.untrackedAt(Stream.of(MAP, DATA, ".pnp.loader.mjs", ".yarn/install-state.gz")
                                    .map(name -> CheckoutScan.sibling(map, name))))
                    .forEach(found::add);
        }
        // A project that commits its map still builds some packages locally.
        checkout.manifests("package.json").stream()
                .filter(manifest -> Disk.exists(checkout.root().resolve(CheckoutScan.sibling(manifest, MAP))))
                .flatMap(manifest ->
                        Stream.of(".yarn/cache", ".yarn/unplugged").map(name -> CheckoutScan.sibling(manifest, name)))
                .filter(checkout::hasUntracked)
                .forEach(path -> found.add(checkout.dependency(this, Dependency.Kind.PACKAGES, path)));
        return found;
    }

    @Override
    public boolean isInstalledBy(String commands) {
        return new NodePackages().isInstalledBy(commands);
    }

    @Override
    public void relocate(Dependency dependency, PathMapping move) {
        if (Set.of(MAP, DATA).contains(CheckoutScan.nameOf(dependency.path()))) {
            Path before = Disk.parent(dependency.in(move.from()));
            Path after = Disk.parent(dependency.in(move.to()));
            PathMapping.edit(
                    dependency.in(move.to()),
                    text -> LOCATION.matcher(text)
                            .replaceAll(found -> Matcher.quoteReplacement(
                                    found.group(1) + relocate(found.group(2), before, after, move) + "\"")));
        }
    }

    @Override
    public Optional<StaleInstall> compareWithLockFile(Dependency dependency, Path worktree, Path source) {
        if (!CheckoutScan.nameOf(dependency.path()).equals(MAP)) {
            return Optional.empty();
        }
        Path map = dependency.in(worktree);
        Path lock = map.resolveSibling("yarn.lock");
        String installed =
                Disk.read(map.resolveSibling(DATA)).or(() -> Disk.read(map)).orElse("");
        Set<String> references = new HashSet<>();
        Pattern.compile("\\[\"([^\"]+)\", \"[^\"]*?npm(?::|%3A)([^\"#]+)")
                .matcher(installed)
                .results()
                .forEach(found -> references.add(found.group(1) + "@npm:" + found.group(2)));
        return NodeLockFiles.yarnPackages(Disk.read(lock).orElse("")).allMatch(references::contains)
                ? Optional.empty()
                : Optional.of(new StaleInstall(lock, "yarn install"));
    }

    /** Locations are relative, so those outside the working tree change with its depth. */
    private static String relocate(String location, Path before, Path after, PathMapping move) {
        Matcher virtual = VIRTUAL.matcher(location);
        if (!virtual.matches()) {
            Path target = before.resolve(location).normalize();
            return target.startsWith(move.from()) ? location : after.relativize(target) + "/";
        }
        Path target = before.resolve(".yarn")
                .resolve("../".repeat(Integer.parseInt(virtual.group(2))) + virtual.group(3))
                .normalize();
        if (target.startsWith(move.from())) {
            return location;
        }
        String way = after.resolve(".yarn").relativize(target).toString();
        String down = way.replaceFirst("^(\\.\\./)+", "");
        return virtual.group(1) + (way.length() - down.length()) / 3 + "/" + down + "/";
    }
}
