package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The {@code node_modules} of npm, pnpm, Yarn and Bun, in every workspace. Workspace links are relative, so in a copy they lead to the worktree's code. */
final class NodePackages implements Ecosystem {
    static final String DIRECTORY = "node_modules";

    private static final Pattern INSTALL = Pattern.compile(
            "(?m)\\b(?:npm|pnpm|yarn|bun)\\b[^;&|\\n]*\\s(?:ci|i|install|clean-install)(?![\\w:-])|\\byarn\\s*(?:$|[;&|]|--)|node_modules(?!/)");

    /** Without its scripts, husky's git hooks fail or do not run. A {@code .yarnrc.yml} names files in the others. */
    private static final List<String> TOOL_DIRECTORIES = List.of(".husky/_", ".yarn/releases", ".yarn/plugins");

    private final NodeLockFiles lockFiles = new NodeLockFiles();

    @Override
    public String name() {
        return "Node.js";
    }

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        Stream<Dependency> packages = checkout.untrackedNamed(DIRECTORY)
                .filter(path -> Files.isDirectory(checkout.root().resolve(path)))
                .map(path -> checkout.dependency(this, Dependency.Kind.PACKAGES, path));
        Stream<String> settings = checkout.untrackedNamed(
                        ".npmrc",
                        ".yarnrc",
                        ".yarnrc.yml",
                        ".nvmrc",
                        ".node-version",
                        ".pnpmfile.cjs",
                        "package-lock.json",
                        "yarn.lock",
                        "pnpm-lock.yaml")
                .filter(path -> Disk.exists(checkout.root().resolve(CheckoutScan.sibling(path, "package.json"))));
        Stream<String> generated = checkout.untrackedAt(checkout.manifests("package.json").stream()
                .flatMap(manifest -> TOOL_DIRECTORIES.stream().map(name -> CheckoutScan.sibling(manifest, name))));
        return Stream.concat(packages, checkout.files(this, Stream.concat(settings, generated)))
                .toList();
    }

    @Override
    public boolean isInstalledBy(String commands) {
        return INSTALL.matcher(commands).find();
    }

    @Override
    public void relocate(Dependency dependency, PathMapping move) {
        Path modules = dependency.in(move.to());
        if (!dependency.isDirectory()) {
            move.retargetLink(modules);
            return;
        }
        packagesIn(modules).forEach(move::retargetLink);
        // pnpm writes absolute paths into its scripts, also into those that one package has for another.
        Stream<Path> innerScripts = Disk.list(modules.resolve(".pnpm")).stream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(entry),
                        packagesIn(entry.resolve(DIRECTORY))
                                .filter(inner -> !Files.isSymbolicLink(inner))
                                .map(inner -> inner.resolve(DIRECTORY))))
                .map(directory -> directory.resolve(".bin"));
        Stream.concat(Stream.of(modules.resolve(".bin")), innerScripts)
                .filter(bin -> Files.isDirectory(bin, NOFOLLOW_LINKS))
                .flatMap(bin -> Disk.list(bin).stream())
                .forEach(script -> {
                    move.retargetLink(script);
                    move.rewrite(script);
                });
        new PnpmInstall(modules).relocate(move);
    }

    @Override
    public Optional<StaleInstall> compareWithLockFile(Dependency dependency, Path worktree, Path source) {
        return dependency.isDirectory() ? lockFiles.compare(dependency.in(worktree)) : Optional.empty();
    }

    @Override
    public List<String> leaks(Path worktree, CheckoutScan checkout, Map<String, String> env) {
        // Node.js also looks in the directories above, which reach the checkout's from a worktree inside it.
        Stream<Path> above =
                worktree.startsWith(checkout.root()) ? Stream.of(checkout.root().resolve(DIRECTORY)) : Stream.empty();
        Stream<String> links = Stream.concat(checkout.untrackedNamed(DIRECTORY).map(worktree::resolve), above)
                .flatMap(modules -> packagesIn(modules)
                        .filter(Files::isSymbolicLink)
                        .filter(link -> link.startsWith(worktree)
                                || !Disk.exists(worktree.resolve(checkout.root().relativize(link))))
                        .filter(link -> CheckoutCode.is(RealPaths.of(link), checkout.root(), worktree))
                        .map(link -> "the package %s is %s".formatted(modules.relativize(link), RealPaths.of(link))));
        Stream<String> copies = checkout.untrackedNamed(DIRECTORY)
                .flatMap(path -> new PnpmInstall(worktree.resolve(path)).outdatedCopies());
        return Stream.concat(links, copies).distinct().toList();
    }

    /** Scoped packages lie one level down. */
    private static Stream<Path> packagesIn(Path modules) {
        return Files.isDirectory(modules)
                ? Disk.list(modules).stream()
                        .flatMap(entry -> String.valueOf(entry.getFileName()).startsWith("@")
                                        && Files.isDirectory(entry, NOFOLLOW_LINKS)
                                ? Disk.list(entry).stream()
                                : Stream.of(entry))
                : Stream.empty();
    }
}
