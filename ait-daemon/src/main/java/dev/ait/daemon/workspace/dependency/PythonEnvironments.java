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
    private static final Pattern BUILT = Pattern.compile("_+version_*\\.py|.*\\.(?:so|egg-info)");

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
        active(checkout, caller).ifPresent(active -> places.put(placeOf(active, places, root), active));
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
        // A strict editable install of setuptools is a tree of links under build/.
        Stream<String> linkTrees = sources.stream()
                .filter(source -> String.valueOf(source.getFileName()).startsWith("__editable__"))
                .map(source -> root.relativize(source).toString());
        Stream<String> settings =
                checkout.untrackedNamed(".python-version", "uv.lock", "uv.toml", "poetry.lock", "poetry.toml");
        checkout.files(this, Stream.concat(Stream.concat(built, linkTrees), settings))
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
                .flatMap(python -> leaks(python, root, worktree))
                .distinct()
                .toList();
    }

    private static Stream<String> leaks(PythonInstallation python, Path checkout, Path worktree) {
        String name = "the Python in " + RealPaths.of(python.prefix());
        // Without a src directory, Python usually finds the worktree's code first, in the current directory.
        if (Disk.exists(worktree.resolve("src")) && python.hasCopyOf(checkout)) {
            return Stream.of(name + " has a copy of the checkout's code, which was not installed as editable");
        }
        return python.editablePaths(checkout).stream()
                .filter(path -> CheckoutCode.is(path, checkout, worktree))
                .map(path -> name + " imports from " + path);
    }

    /** Where the worktree gets the active environment, which may be one of those already found under another path. */
    private static String placeOf(PythonInstallation active, Map<String, PythonInstallation> places, Path root) {
        Path real = RealPaths.of(active.prefix());
        for (Map.Entry<String, PythonInstallation> place : places.entrySet()) {
            if (RealPaths.of(place.getValue().prefix()).equals(real)) {
                return place.getKey();
            }
        }
        if (active.isInside(root)) {
            return root.relativize(active.prefix()).toString();
        }
        // uv and Poetry both look for .venv.
        return Disk.exists(root.resolve(".venv")) ? ".ait-venv" : ".venv";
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
