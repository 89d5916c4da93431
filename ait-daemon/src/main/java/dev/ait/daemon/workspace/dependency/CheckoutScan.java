package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.ByteStrings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a checkout holds besides its tracked files, and where its projects are. Paths count from its top. */
final class CheckoutScan {
    private static final Set<String> MANIFESTS = Set.of(
            "package.json",
            "pyproject.toml",
            "setup.py",
            "setup.cfg",
            "requirements.txt",
            "Pipfile",
            "Cargo.toml",
            "go.mod",
            "go.work",
            "pom.xml",
            "settings.gradle",
            "settings.gradle.kts",
            "build.gradle",
            "build.gradle.kts");

    /** File times move in ticks, so a directory that changed this recently may change again without showing it. */
    private static final long TICK_MS = 20;

    private final Path root;
    private final List<String> untracked;
    private final List<String> manifests = new ArrayList<>();
    private final List<File> directories = new ArrayList<>();
    private final long stamp;
    private final boolean racy;

    CheckoutScan(Git git) {
        root = git.directory();
        long started = SystemClock.millis();
        AsyncResult<List<String>> others = AsyncResult.start(() -> git.files().untrackedRoots());
        Set<String> parents = new HashSet<>(Set.of(""));
        for (String path : git.files().tracked()) {
            if (MANIFESTS.contains(nameOf(path)) && isUsable(path)) {
                manifests.add(path);
            }
            String parent = parentOf(path);
            while (parents.add(parent)) {
                parent = parentOf(parent);
            }
        }
        parents.forEach(parent -> directories.add(new File(root.toFile(), parent)));
        untracked = others.get().stream()
                .filter(path -> isUsable(path) && !path.equals(".ait/"))
                .toList();
        long[] times = times();
        stamp = mix(times);
        racy = Arrays.stream(times).anyMatch(time -> time >= started - TICK_MS);
    }

    Path root() {
        return root;
    }

    /** Whether no directory has gained or lost an entry since. Asking is much quicker than another scan. */
    boolean isCurrent() {
        return !racy && mix(times()) == stamp;
    }

    /** Untracked and ignored paths. A directory with no tracked file is one entry. */
    Stream<String> untracked() {
        return untracked.stream().map(path -> path.endsWith("/") ? path.substring(0, path.length() - 1) : path);
    }

    Stream<String> untrackedNamed(String... names) {
        Set<String> wanted = Set.of(names);
        return untracked().filter(path -> wanted.contains(nameOf(path)));
    }

    /** Whether something is at this path, and git does not track it. */
    boolean hasUntracked(String path) {
        return Disk.exists(root.resolve(path))
                && untracked().anyMatch(entry -> path.equals(entry) || path.startsWith(entry + "/"));
    }

    /** The tracked files of these names, which must be among those that describe a project. */
    List<String> manifests(String... names) {
        Set<String> wanted = Set.of(names);
        return manifests.stream().filter(path -> wanted.contains(nameOf(path))).toList();
    }

    Dependency dependency(Ecosystem finder, Dependency.Kind kind, String path) {
        return new Dependency(finder.name(), kind, path, root.resolve(path).toString());
    }

    /** The untracked files and links at or below these paths. */
    Stream<Dependency> files(Ecosystem finder, Stream<String> paths) {
        return paths.flatMap(path -> filesAt(root.resolve(path)))
                .map(file -> root.relativize(file).toString())
                .filter(CheckoutScan::isUsable)
                .distinct()
                .map(path -> dependency(finder, Dependency.Kind.FILE, path));
    }

    /** The untracked entries at, above or below these paths, narrowed to them. */
    Stream<String> untrackedAt(Stream<String> paths) {
        return paths.filter(path -> Disk.exists(root.resolve(path)))
                .flatMap(path -> hasUntracked(path)
                        ? Stream.of(path)
                        : untracked().filter(entry -> entry.startsWith(path + "/")));
    }

    static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** Empty for a path at the top. */
    static String parentOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    /** The path of that name in the same directory. */
    static String sibling(String path, String name) {
        return path.substring(0, path.lastIndexOf('/') + 1) + name;
    }

    private static Stream<Path> filesAt(Path path) {
        if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
            return Files.isRegularFile(path) || Files.isSymbolicLink(path) ? Stream.of(path) : Stream.empty();
        }
        return Set.of("node_modules", ".git", ".venv", "__pycache__").contains(String.valueOf(path.getFileName()))
                ? Stream.empty()
                : Disk.list(path).stream().flatMap(CheckoutScan::filesAt);
    }

    /** No package manager makes a name that is not UTF-8, and Java cannot pass one to a program. */
    private static boolean isUsable(String path) {
        return path.codePoints().noneMatch(point -> ByteStrings.isRawByte(point) || point == '\n' || point == 0xFFFD);
    }

    private long[] times() {
        return directories.stream().mapToLong(File::lastModified).toArray();
    }

    private static long mix(long[] times) {
        return Arrays.stream(times)
                .reduce(0, (stamp, time) -> Long.rotateLeft((stamp ^ time) * 0x9e3779b97f4a7c15L, 29));
    }
}
