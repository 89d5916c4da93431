package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.ByteStrings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Python environments: those in the checkout, the active one, Poetry's, and any other Python on PATH that has an editable
 * install of the checkout. The worktree gets a {@link ThinEnvironment} for each.
 */
final class PythonEnvironments implements Ecosystem {
    static final String NAME = "Python";

    private static final String[] MANIFESTS = {"pyproject.toml", "setup.py", "setup.cfg", "requirements.txt", "Pipfile"
    };
    private static final Pattern INSTALL = Pattern.compile(
            "-m\\s+venv\\b|\\bvirtualenv\\b|\\buv\\s+(?:venv|sync)\\b|\\b(?:poetry|pdm|pipenv)\\s+(?:install|sync)\\b|\\b(?:ln|cp|rsync)\\b.*venv\\b");
    /** What an editable install leaves among the sources: a version, compiled modules, metadata. */
    private static final Pattern BUILT = Pattern.compile("_version\\.py|.*\\.(?:so|egg-info)");

    /** By interpreter and whatever may make a shim choose another. */
    private final LruCache<String, Optional<PythonInstallation>> asked = new LruCache<>(16);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        Path root = checkout.root();
        Map<String, PythonInstallation> places = new LinkedHashMap<>();
        checkout.untracked()
                .forEach(path ->
                        PythonInstallation.virtual(root.resolve(path)).ifPresent(found -> places.put(path, found)));
        Optional<PythonInstallation> active = active(checkout, caller);
        if (active.isPresent()
                && places.values().stream()
                        .noneMatch(found -> RealPaths.of(found.prefix())
                                .equals(RealPaths.of(active.get().prefix())))) {
            Path prefix = active.get().prefix();
            // uv and Poetry both look for .venv.
            places.put(
                    prefix.startsWith(root)
                            ? root.relativize(prefix).toString()
                            : Disk.exists(root.resolve(".venv")) ? ".ait-venv" : ".venv",
                    active.get());
        }
        for (String manifest : checkout.manifests("pyproject.toml")) {
            if (Disk.exists(root.resolve(CheckoutScan.sibling(manifest, "poetry.lock")))) {
                PoetryEnvironments.of(Disk.parent(root.resolve(manifest)), caller)
                        .ifPresent(found -> places.putIfAbsent(CheckoutScan.sibling(manifest, ".venv"), found));
            }
        }
        List<Dependency> found = new ArrayList<>();
        places.forEach((path, base) -> found.add(new Dependency(
                name(), Dependency.Kind.ENVIRONMENT, path, base.prefix().toString())));
        List<Path> sources = places.values().stream()
                .flatMap(base -> base.editablePaths(root).stream())
                .toList();
        Stream<String> built = checkout.untracked()
                .filter(path -> BUILT.matcher(CheckoutScan.nameOf(path)).matches())
                .filter(path ->
                        sources.stream().anyMatch(source -> root.resolve(path).startsWith(source)));
        checkout.files(
                        this,
                        Stream.concat(
                                built,
                                checkout.untrackedNamed(".python-version", "uv.lock", "poetry.lock", "poetry.toml")))
                .forEach(found::add);
        return found;
    }

    @Override
    public boolean isInstalledBy(String commands) {
        return INSTALL.matcher(commands).find();
    }

    @Override
    public void create(Dependency dependency, PathMapping toWorktree, Caller caller) {
        Path origin = Path.of(dependency.origin());
        Optional<PythonInstallation> virtual = PythonInstallation.virtual(origin);
        if (!dependency.isDirectory()
                || virtual.filter(base -> !ThinEnvironment.borrowed(base).isEmpty())
                        .isPresent()) {
            // Another attempt's thin environment is copied whole, since that attempt may go first.
            Ecosystem.super.create(dependency, toWorktree, caller);
            return;
        }
        virtual.or(() -> onPath(toWorktree.from(), caller))
                .ifPresent(base -> ThinEnvironment.create(base, dependency.in(toWorktree.to()), toWorktree));
    }

    @Override
    public void relocate(Dependency dependency, PathMapping move) {
        move.retargetLink(dependency.in(move.to()));
        ThinEnvironment.relocate(dependency.in(move.to()), move);
    }

    @Override
    public Optional<StaleInstall> compareWithLockFile(Dependency dependency, Path worktree, Path source) {
        return PythonInstallation.virtual(dependency.in(worktree))
                .flatMap(environment -> PythonLockFiles.compare(
                        environment, Disk.parent(dependency.in(worktree)), Disk.parent(dependency.in(source))));
    }

    @Override
    public List<String> leaks(Path worktree, CheckoutScan checkout, Map<String, String> env) {
        if (checkout.manifests(MANIFESTS).isEmpty()) {
            return List.of();
        }
        Path root = checkout.root();
        Stream<PythonInstallation> local =
                checkout.untracked().flatMap(path -> PythonInstallation.virtual(worktree.resolve(path)).stream());
        return Stream.concat(local, onPath(root, new Caller(root, env, UserChannel.NONE)).stream())
                .flatMap(python -> python.editablePaths(root).stream()
                        .filter(path -> CheckoutCode.is(path, root, worktree))
                        .map(path -> "the Python in %s imports from %s".formatted(RealPaths.of(python.prefix()), path)))
                .distinct()
                .toList();
    }

    /** An active virtual environment counts for any Python project, since {@code pip install -e .} would change it. */
    private Optional<PythonInstallation> active(CheckoutScan checkout, Caller caller) {
        boolean python = !checkout.manifests(MANIFESTS).isEmpty();
        return Stream.of("VIRTUAL_ENV", "UV_PROJECT_ENVIRONMENT")
                .flatMap(name -> caller.variable(name).stream())
                .flatMap(prefix ->
                        PythonInstallation.virtual(
                                ByteStrings.resolve(checkout.root(), prefix).normalize())
                                .stream())
                .findFirst()
                .or(() -> python ? onPath(checkout.root(), caller) : Optional.empty())
                .filter(found -> (python && found.isVirtual())
                        || !found.editablePaths(checkout.root()).isEmpty());
    }

    private Optional<PythonInstallation> onPath(Path checkout, Caller caller) {
        return PythonInstallation.interpreter(caller)
                .flatMap(interpreter -> PythonInstallation.virtual(
                                interpreter.resolve("../..").normalize())
                        // A clone can put a program into the checkout, and nothing of a clone's runs unasked.
                        .or(() -> RealPaths.of(interpreter).startsWith(checkout)
                                ? Optional.empty()
                                : asked.get(
                                        String.join(
                                                " ",
                                                interpreter.toString(),
                                                checkout.toString(),
                                                caller.env().getOrDefault("PYENV_VERSION", ""),
                                                Disk.read(checkout.resolve(".python-version"))
                                                        .orElse("")),
                                        () -> PythonInstallation.ask(
                                                interpreter, new Caller(checkout, caller.env(), UserChannel.NONE)))));
    }
}
