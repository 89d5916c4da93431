package dev.ait.daemon.attempt.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.daemon.repo.git.Trees;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sorts an attempt's changes into those to the program, which stay, and those to what judges it, which are put back. */
final class JudgingFiles {
    private static final Pattern CODE =
            Pattern.compile(".*\\.(py|[cm]?[jt]sx?|go|rs|java|kt|scala|groovy|rb|php|sh|bats|c|cc|cpp|cs|exs)");

    private static final Pattern NODE = Pattern.compile(".*(\\.[cm]?[jt]sx?|package\\.json)");

    private final Trees trees;
    private final String target;
    private final String work;
    private final List<Trees.Change> changes;
    private final CheckReach reach;
    private final List<String> tests;
    private final Set<String> existing;

    /** The directories that have a manifest. */
    private final Set<String> packages;

    private final IgnorePatterns settings;
    private final IgnorePatterns linterSettings;
    private final IgnorePatterns protectedPaths;
    private final Map<String, String> ownTexts = new HashMap<>();

    private final Set<String> restored = new TreeSet<>();
    private final Map<String, String> rewritten = new TreeMap<>();
    private final Set<String> addedTests = new HashSet<>();
    private final Set<String> editedTests = new HashSet<>();

    JudgingFiles(Trees trees, String target, String work, List<String> checks, List<String> protect) {
        this.trees = trees;
        this.target = target;
        this.work = work;
        Set<String> paths = trees.paths(target);
        changes = trees.changes(target, work);
        reach = new CheckReach(checks, paths, path -> text(target, path));
        // Any crate may have tests inside its source files.
        tests = paths.stream()
                .filter(path -> TestPaths.isTest(path) || Manifests.name(path).equals("Cargo.toml"))
                .toList();
        if (!tests.isEmpty()) {
            CheckTool.runners().forEach(reach.tools::add);
        }
        packages = Stream.concat(paths.stream(), changes.stream().map(Trees.Change::path))
                .filter(path -> Manifests.isManifest(path) && !TestPaths.isTest(path))
                .map(JudgingFiles::directory)
                .collect(Collectors.toSet());
        linterSettings = new IgnorePatterns(reach.tools.stream()
                .filter(tool -> !tool.runsTests())
                .flatMap(tool -> tool.files().stream())
                .toList());
        existing = paths;
        settings = new IgnorePatterns(reach.tools.stream()
                .filter(tool -> !tests.isEmpty() || !tool.runsTests())
                .flatMap(tool -> tool.files().stream())
                .toList());
        protectedPaths = new IgnorePatterns(protect);
        changes.forEach(this::sort);
    }

    List<String> changed() {
        return Stream.concat(restored.stream(), rewritten.keySet().stream())
                .sorted()
                .toList();
    }

    boolean areOnlyEditedTests() {
        return editedTests.containsAll(changed());
    }

    /** New tests are among them. They have run already, and may need the attempt's version of a shared helper. */
    Set<String> restoredWhole() {
        List<String> builds = changes.stream()
                .map(Trees.Change::path)
                .filter(path -> BuildFile.named(Manifests.name(path)).isPresent() && !restored.contains(path))
                .map(path -> rewritten.getOrDefault(path, ownText(path)))
                .toList();
        return Stream.concat(restored.stream(), addedTests.stream().filter(path -> !isDeclared(path, builds)))
                .collect(Collectors.toSet());
    }

    /** The texts of files that hold both something that judges and something that is the attempt's to change. */
    Map<String, String> restoredInPart() {
        return rewritten;
    }

    /** Whether the build would miss a new test, because a build file or a Rust module names it. */
    private static boolean isDeclared(String path, List<String> builds) {
        String stem = Manifests.name(path).replaceFirst("\\.\\w+$", "");
        return path.matches("(.*/)?src/.*\\.rs")
                || (path.matches(".*\\.(rs|c|cc|cpp|cxx|h|hpp)")
                        && builds.stream().anyMatch(text -> text.contains(stem)));
    }

    private void sort(Trees.Change change) {
        String path = change.path();
        boolean edited = !change.isAddition() && !change.isDeletion();
        if (protectedPaths.matches(path, false)
                || (settings.matches(path, false) && !(change.isAddition() && isInNewSuite(path)))) {
            restored.add(path);
        } else if (edited && reach.makefiles.contains(path)) {
            rewrite(path, (old, own) -> Manifests.makefile(old, own, addedOrRemovedSources()));
        } else if (reach.files.contains(path)) {
            restored.add(path);
        } else if (TestPaths.isTest(path) && !change.isAddition()) {
            restored.add(path);
            if (edited) {
                editedTests.add(path);
            }
        } else if (change.isAddition()) {
            sortAddition(path);
        } else if (edited && Manifests.isManifest(path)) {
            rewrite(path, (old, own) -> Manifests.withTargetSettings(path, old, own, reach));
        } else if (edited && path.endsWith(".rs")) {
            rewrite(path, (old, own) -> RustTests.withTargetTests(old, own, () -> otherRustSources(path)));
            editedTests.add(path);
        } else if (Manifests.isManifest(path) && isAboveTests(path)) {
            restoreUnlessReplaced(path);
        }
    }

    private void sortAddition(String path) {
        if (Manifests.name(path).equals("go.mod") && path.contains("/") && isAboveTests(path)) {
            // "./..." stops at another module.
            restored.add(path);
        } else if (Manifests.isManifest(path) && isAboveTests(path)) {
            rewrite(path, (old, own) -> Manifests.withTargetSettings(path, old, own, reach));
        } else if (TestPaths.isTest(path) && !isInNewSuite(path) && !isAskedFor(path)) {
            boolean disrupts = CODE.matcher(path).matches() && TestPaths.mayEndTheRun(ownText(path));
            (disrupts && !isDeclared(path, List.of()) ? restored : addedTests).add(path);
        }
    }

    /** Without its manifest, a package's tests are no longer found. One that was only replaced, as by another format, is no loss. */
    private void restoreUnlessReplaced(String path) {
        String directory = directory(path);
        if (changes.stream()
                .noneMatch(other -> other.isAddition()
                        && Manifests.isManifest(other.path())
                        && directory(other.path()).equals(directory))) {
            restored.add(path);
        }
    }

    private void rewrite(String path, BinaryOperator<String> withTargetPart) {
        String text = withTargetPart.apply(text(target, path), ownText(path));
        if (!text.equals(ownText(path))) {
            rewritten.put(path, text);
        }
    }

    private boolean isAboveTests(String path) {
        return hasTests(directory(path), path);
    }

    /** Whether a new file is in a package that had nothing for it to judge. A runner would fail there without the new tests. */
    private boolean isInNewSuite(String path) {
        String home = packages.stream()
                .filter(path::startsWith)
                .max(Comparator.comparingInt(String::length))
                .orElse("");
        return linterSettings.matches(path, false)
                ? existing.stream().noneMatch(other -> other.startsWith(home))
                : !hasTests(home, path);
    }

    /** For a file of Node's, only tests in JavaScript count, as a project may be getting its first ones. */
    private boolean hasTests(String directory, String forFile) {
        boolean node = NODE.matcher(forFile).matches();
        return tests.stream()
                .anyMatch(test -> test.startsWith(directory)
                        && !test.equals(forFile)
                        && (!node || NODE.matcher(test).matches()));
    }

    /** Whether a check names a new test, or a directory that has only new tests. */
    private boolean isAskedFor(String path) {
        return reach.mentioned.stream()
                .anyMatch(word -> word.equals(path) || (path.startsWith(word + "/") && !hasTests(word + "/", path)));
    }

    private List<String> addedOrRemovedSources() {
        return changes.stream()
                .filter(change -> (change.isAddition() || change.isDeletion()) && !TestPaths.isTest(change.path()))
                .map(Trees.Change::path)
                .toList();
    }

    private List<String> otherRustSources(String path) {
        return changes.stream()
                .map(Trees.Change::path)
                .filter(other -> other.endsWith(".rs") && !other.equals(path))
                .map(this::ownText)
                .toList();
    }

    private static String directory(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    private String ownText(String path) {
        return ownTexts.computeIfAbsent(path, key -> text(work, key));
    }

    private String text(String tree, String path) {
        return trees.read(tree, path).map(bytes -> new String(bytes, UTF_8)).orElse("");
    }
}
