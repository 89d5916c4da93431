package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** Gives worktrees their dependencies, keeps the paths in them right, and takes them away again. */
public final class Dependencies {

    private static final List<String> LOCK_FILES = List.of(
            "package-lock.json",
            "pnpm-lock.yaml",
            "yarn.lock",
            "bun.lock",
            "uv.lock",
            "poetry.lock",
            "requirements.txt",
            "pyproject.toml",
            "go.sum");

    private final Repo repo;
    private final DependencyFinder finder;
    private final PackageStock stock;

    public Dependencies(Repo repo, DependencyFinder finder, PackageStock stock) {
        this.repo = repo;
        this.finder = finder;
        this.stock = stock;
    }

    /**
     * Gives the worktree whatever it does not have yet. A dependency that cannot be made is a warning, and the worktree goes
     * without it.
     *
     * @param laterCommands the project's commands that are about to run there; the directories that they install are left to them
     * @return the paths that git does not ignore and that must never be committed, a directory with a slash at its end
     */
    public List<String> provide(Caller caller, DependencyFinder.Found found, Path worktree, String laterCommands) {
        PathMapping mapping = new PathMapping(found.scan.root(), worktree);
        List<Dependency> wanted = found.all.stream()
                .filter(each -> !finder.isInstalledBy(each, laterCommands))
                .filter(each -> Disk.isFreeInside(worktree, each.in(worktree)))
                // A package that only the checkout has yet needs no packages here.
                .filter(each -> !each.path().endsWith("/" + NodePackages.DIRECTORY)
                        || Files.isDirectory(Disk.parent(each.in(worktree))))
                .toList();
        AttemptHome.find(repo.layout())
                // A sandbox shows no neighbours, and its agent may have written the manifests.
                .filter(home -> SandboxedWorktree.around(worktree).isEmpty())
                .ifPresent(home -> Log.failures(
                        "link the checkout's neighbours", () -> NeighbourLinks.create(found.scan, worktree, home)));
        Git git = Git.in(worktree, caller);
        // Copies come back from the trash without the record that they are copies.
        List<Dependency> restored = found.all.stream()
                .filter(each -> !each.isDirectory() && Disk.exists(each.in(worktree)))
                .filter(each -> git.trees().read("HEAD", each.path()).isEmpty())
                .toList();
        List<Dependency> recorded =
                Stream.concat(wanted.stream(), restored.stream()).toList();
        if (recorded.isEmpty()) {
            return List.of();
        }
        List<String> paths = recorded.stream()
                .map(each -> each.path() + (each.isDirectory() ? "/" : ""))
                .toList();
        AsyncResult<Set<String>> ignored = AsyncResult.start(() -> git.files().ignoredAmong(paths));
        List<String> unignored =
                paths.stream().filter(path -> !ignored.get().contains(path)).toList();
        // Recorded first, so that a crash leaves nothing that counts as the agent's work.
        Optional<ProvidedDependencies> earlier = ProvidedDependencies.of(worktree);
        new ProvidedDependencies(
                        worktree.toString(),
                        found.scan.root().toString(),
                        earlier.map(ProvidedDependencies::atMs).orElseGet(SystemClock::millis),
                        Stream.concat(earlier.stream().flatMap(old -> old.all().stream()), recorded.stream())
                                .distinct()
                                .toList(),
                        Stream.concat(earlier.stream().flatMap(old -> old.unignored().stream()), unignored.stream())
                                .distinct()
                                .toList())
                .save();
        List<Dependency> packages = wanted.stream()
                .filter(each -> each.kind() == Dependency.Kind.PACKAGES)
                .toList();
        if (!packages.isEmpty()) {
            orWarn(caller, packages, worktree, () -> {
                if (!stock.spare()
                        .filter(spare -> spare.moveTo(worktree, found.packages(), packages))
                        .isPresent()) {
                    PackageCopier.copy(packages, worktree, caller.user());
                }
                packages.forEach(each -> finder.ecosystemOf(each).relocate(each, mapping));
                packages.stream()
                        .filter(each -> unignored.contains(each.path() + "/"))
                        .forEach(each -> Disk.publish(each.in(worktree).resolve(".gitignore"), "*\n", "rw-r--r--"));
            });
        }
        wanted.stream()
                .filter(each -> !packages.contains(each))
                .forEach(each -> orWarn(
                        caller,
                        List.of(each),
                        worktree,
                        () -> finder.ecosystemOf(each).create(each, mapping, caller)));
        return unignored;
    }

    public Optional<DependencyFinder.Found> find(Caller caller, Path source) {
        return finder.find(caller, source);
    }

    public PackageStock stock() {
        return stock;
    }

    /** Whether a worktree's packages were installed from other lock files than the checkout's, so that only its own will do for its code. */
    public boolean hasOwnLockFiles(Path worktree) {
        return ProvidedDependencies.of(worktree).stream()
                .flatMap(provided -> provided.all().stream())
                .filter(Dependency::isDirectory)
                .flatMap(each -> LOCK_FILES.stream().map(name -> CheckoutScan.sibling(each.path(), name)))
                .distinct()
                .anyMatch(path -> Files.isRegularFile(worktree.resolve(path))
                        && !Disk.read(worktree.resolve(path))
                                .equals(Disk.read(repo.layout().root().resolve(path))));
    }

    /** Warns where a lock file in the worktree asks for other packages than it has. */
    public void warnOfStaleInstalls(Caller caller, Path worktree) {
        ProvidedDependencies.of(worktree)
                .ifPresent(provided -> Log.failures(
                        "compare lock files",
                        () -> provided.all().stream()
                                .flatMap(each -> finder
                                        .ecosystemOf(each)
                                        .compareWithLockFile(each, worktree, Path.of(provided.source()))
                                        .stream())
                                .distinct()
                                .forEach(stale -> {
                                    caller.user()
                                            .warn("%s asks for other packages than those installed in the worktree"
                                                    .formatted(worktree.relativize(stale.lockFile())));
                                    caller.user()
                                            .hint("cd %s && %s"
                                                    .formatted(
                                                            Texts.shellWord(Disk.parent(stale.lockFile())
                                                                    .toString()),
                                                            stale.command()
                                                                    .replaceFirst("^pip ", pip(provided, stale))));
                                })));
    }

    /**
     * Corrects the paths in a worktree's dependencies after it, or the checkout, has moved. Those of a sandboxed worktree
     * stay as they are, because its agent's links would lead the corrections to other files.
     */
    public void followMove(Path worktree, Optional<Path> formerCheckout) {
        ProvidedDependencies.of(worktree).ifPresent(provided -> {
            PathMapping move = new PathMapping(Path.of(provided.worktree()), worktree);
            PathMapping checkout = new PathMapping(
                    formerCheckout.orElse(repo.layout().root()), repo.layout().root());
            boolean trusted = SandboxedWorktree.around(worktree).isEmpty();
            if (trusted && !move.from().equals(worktree)) {
                provided.all().forEach(each -> finder.ecosystemOf(each).relocate(each, move));
            }
            if (trusted && formerCheckout.isPresent()) {
                provided.all().stream()
                        .filter(each -> each.kind() == Dependency.Kind.ENVIRONMENT)
                        .forEach(each -> ThinEnvironment.relocate(each.in(worktree), checkout));
            }
            new ProvidedDependencies(
                            worktree.toString(),
                            checkout.apply(provided.source()),
                            provided.atMs(),
                            provided.all().stream()
                                    .map(each -> new Dependency(
                                            each.ecosystem(), each.kind(), each.path(), checkout.apply(each.origin())))
                                    .toList(),
                            provided.unignored())
                    .save();
        });
    }

    /**
     * Deletes the copied files that a commit tracks, which git would otherwise refuse to check out. One that has been edited
     * stays, for git to name.
     */
    public static void makeWayFor(Git worktree, String commit) {
        ProvidedDependencies.of(worktree.directory())
                .ifPresent(provided -> provided.all().stream()
                        .filter(each -> provided.unignored().contains(each.path())
                                && Disk.isInside(worktree.directory(), each.in(worktree.directory()))
                                && Files.isRegularFile(each.in(worktree.directory())))
                        .filter(each ->
                                worktree.trees().read("HEAD", each.path()).isEmpty())
                        .forEach(each -> worktree.trees()
                                .read(commit, each.path())
                                .map(ByteStrings::decode)
                                .ifPresent(tracked -> {
                                    Path copy = each.in(worktree.directory());
                                    // A copy keeps its original's time, and so is older than the worktree until someone
                                    // writes to it.
                                    if (Disk.read(copy).equals(Optional.of(tracked))
                                            || copy.toFile().lastModified() < provided.atMs()) {
                                        Disk.delete(copy);
                                    }
                                })));
    }

    /** The paths that the worktree was given, a directory with a slash at its end. */
    public static List<String> providedTo(Path worktree) {
        return ProvidedDependencies.of(worktree).stream()
                .flatMap(provided -> provided.all().stream())
                .map(each -> each.path() + (each.isDirectory() ? "/" : ""))
                .toList();
    }

    /** Takes the directories out of a worktree that is being removed. They are deleted in the background. */
    public void remove(Path worktree) {
        Optional<Path> home = AttemptHome.find(repo.layout()).filter(Files::isDirectory);
        for (String path : providedTo(worktree)) {
            Path directory = worktree.resolve(path).normalize();
            if (path.endsWith("/")
                    && directory.startsWith(worktree)
                    && !directory.equals(worktree)
                    && Files.isDirectory(directory, NOFOLLOW_LINKS)
                    && RealPaths.of(directory).equals(directory)
                    && home.filter(place -> directory
                                    .toFile()
                                    .renameTo(AttemptHome.newLeftover(place).toFile()))
                            .isEmpty()) {
                Disk.delete(directory);
            }
        }
        stock.deleteLeftoversSoon();
    }

    /** The worktree's own pip, since the user's shell has the checkout's. */
    private static String pip(ProvidedDependencies provided, Ecosystem.StaleInstall stale) {
        return provided.all().stream()
                .map(each -> each.in(Path.of(provided.worktree())))
                .filter(prefix -> Disk.parent(stale.lockFile()).equals(prefix.getParent())
                        && Disk.exists(prefix.resolve("bin/python")))
                .findFirst()
                .map(prefix ->
                        Matcher.quoteReplacement(Texts.shellWord(prefix.getFileName() + "/bin/python")) + " -m pip ")
                .orElse("pip ");
    }

    private static void orWarn(Caller caller, List<Dependency> dependencies, Path worktree, Runnable create) {
        try {
            create.run();
        } catch (AitException e) {
            dependencies.forEach(each -> Disk.delete(each.in(worktree)));
            if (caller.user().hasLeft()) {
                throw e;
            }
            caller.user()
                    .warn("the worktree does not get %s: %s"
                            .formatted(
                                    Texts.some(dependencies.stream()
                                            .map(Dependency::path)
                                            .toList()),
                                    e.getMessage()));
            e.hints().forEach(caller.user()::hint);
        }
    }
}
