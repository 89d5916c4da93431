package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A Python with its packages: a virtual environment, or any other such as conda's.
 *
 * @param prefix the directory that has its {@code bin}
 * @param sitePackages where its packages are, in the order in which Python looks
 */
record PythonInstallation(Path prefix, List<Path> sitePackages) {
    static final String CONFIG = "pyvenv.cfg";

    /** In a package's {@code direct_url.json}. */
    static final Pattern EDITABLE = Pattern.compile("\"editable\": ?true");

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** The directory goes off the path first, so that nothing of the project's is imported. */
    private static final String DESCRIBE = """
            import sys
            sys.path[:] = [entry for entry in sys.path if entry]
            import site
            print(sys.prefix, *[site.getusersitepackages()] * bool(site.ENABLE_USER_SITE), *site.getsitepackages(), sep="\\n")""";

    /** Empty unless the directory is a virtual environment. It starts no Python. */
    static Optional<PythonInstallation> virtual(Path prefix) {
        if (!Files.isRegularFile(prefix.resolve(CONFIG)) || !Files.isDirectory(prefix.resolve("lib"))) {
            return Optional.empty();
        }
        List<Path> sites = Disk.list(prefix.resolve("lib")).stream()
                .map(version -> version.resolve("site-packages"))
                .filter(Files::isDirectory)
                .toList();
        return sites.isEmpty() ? Optional.empty() : Optional.of(new PythonInstallation(prefix, sites));
    }

    /** The first Python on a PATH. */
    static Optional<Path> interpreter(Caller caller) {
        return Stream.of("python3", "python").flatMap(caller::onPath).findFirst();
    }

    /** Asks the interpreter, which may be a version manager's shim that goes by the directory. */
    static Optional<PythonInstallation> ask(Path interpreter, Caller caller) {
        if (Stream.of(interpreter, caller.cwd())
                .anyMatch(path -> SandboxedWorktree.around(path).isPresent())) {
            return Optional.empty();
        }
        Map<String, String> env = new HashMap<>(caller.env());
        env.remove("PYTHONPATH");
        List<Path> lines = Processes.output(
                        Processes.builder(List.of(interpreter.toString(), "-c", DESCRIBE), caller.cwd(), env), PATIENCE)
                .orElse("")
                .lines()
                .filter(line -> line.startsWith("/"))
                .map(Path::of)
                .toList();
        return lines.size() < 2
                ? Optional.empty()
                : Optional.of(new PythonInstallation(lines.get(0), lines.subList(1, lines.size())));
    }

    boolean isVirtual() {
        return Files.isRegularFile(prefix.resolve(CONFIG));
    }

    Stream<Path> entries() {
        return sitePackages.stream().filter(Files::isReadable).flatMap(site -> Disk.list(site).stream());
    }

    /** The files by which Python finds code outside {@code site-packages}: path files, and editable installs' modules. */
    static boolean isPathFile(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(".pth")
                || name.endsWith(".egg-link")
                || (name.endsWith(".py") && name.contains("editable"));
    }

    /** The places in a working tree that this installation imports from, apart from itself. */
    List<Path> editablePaths(Path workingTree) {
        Pattern inside =
                Pattern.compile(Pattern.quote(workingTree.toString()) + "(?:/[^'\"\\r\\n]*)?(?=['\"\\r\\n]|$)");
        Stream<Path> named = entries()
                .filter(file -> isPathFile(file) && Files.isRegularFile(file) && Files.isReadable(file))
                .flatMap(file -> inside.matcher(Disk.read(file).orElse("")).results())
                .map(found -> ByteStrings.resolve(workingTree, found.group()).normalize())
                .filter(path -> isProjects(path, workingTree));
        return Stream.concat(
                        named,
                        entries().filter(entry -> linksInto(entry, workingTree)).map(RealPaths::of))
                .distinct()
                .toList();
    }

    /** Whether an entry is a link to the working tree's code, as {@code flit install --symlink} makes. */
    boolean linksInto(Path entry, Path workingTree) {
        return Files.isSymbolicLink(entry) && isProjects(RealPaths.of(entry), workingTree);
    }

    /** Whether Python finds a copy of the project in that directory, as {@code pip install .} makes, before any other. */
    boolean hasCopyOf(Path project) {
        Set<String> seen = new HashSet<>();
        return entriesWithBorrowed()
                .filter(entry -> entry.toString().endsWith(".dist-info")
                        && seen.add(String.valueOf(entry.getFileName()).replaceFirst("-.*", "")))
                .flatMap(entry -> Disk.read(entry.resolve("direct_url.json")).stream())
                .anyMatch(origin -> !EDITABLE.matcher(origin).find()
                        && new PathMapping(project, Path.of("/project"))
                                .apply(origin)
                                .contains("\"file:///project\""));
    }

    /** Its own entries, and then those that it borrows if it is a {@link ThinEnvironment}. */
    Stream<Path> entriesWithBorrowed() {
        return Stream.concat(
                entries(), ThinEnvironment.borrowed(this).stream().flatMap(site -> Disk.list(site).stream()));
    }

    /** It can also be the other way round, as with a checkout in {@code /usr/src} and the system's Python. */
    boolean isInside(Path workingTree) {
        return prefix.startsWith(workingTree) && !prefix.equals(workingTree);
    }

    private boolean isProjects(Path path, Path workingTree) {
        return path.startsWith(workingTree)
                && !(isInside(workingTree) && path.startsWith(prefix))
                && !path.endsWith("site-packages");
    }
}
