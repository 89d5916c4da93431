package dev.ait.daemon.attempt.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.git.Trees;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * An attempt's work with the target's version of everything that judges it: the tests, what the checks run, and the paths
 * of {@code checks.protect}.
 *
 * @param files the judging files that the attempt changed
 */
public record TargetVersion(String tree, List<String> files) {
    /**
     * Returns empty if the work changes nothing that judges it. Tests that it adds do not count as such a change.
     *
     * @param git in any working tree of the repository
     * @param checks shell lines
     */
    public static Optional<TargetVersion> of(
            Git git, String target, String work, List<String> checks, List<String> protect) {
        Trees trees = git.trees();
        Set<String> paths = trees.paths(target);
        CheckReach reach = new CheckReach(checks, paths, path -> text(trees, target, path));
        boolean hasTests = paths.stream().anyMatch(TestPaths::isTest);
        IgnorePatterns settings = new IgnorePatterns(reach.tools.stream()
                .filter(tool -> hasTests || !tool.runsTests())
                .flatMap(tool -> tool.files().stream())
                .toList());
        IgnorePatterns protectedPaths = new IgnorePatterns(protect);
        Set<String> restored = new TreeSet<>();
        Set<String> addedTests = new HashSet<>();
        Map<String, String> rewritten = new TreeMap<>();
        for (Trees.Change change : trees.changes(target, work)) {
            String path = change.path();
            if (protectedPaths.matches(path, false)
                    || reach.files.contains(path)
                    || settings.matches(path, false)
                    || (TestPaths.isTest(path) && !change.isAddition())) {
                restored.add(path);
            } else if (TestPaths.isTest(path) && hasTests && !reach.mentioned.contains(path)) {
                addedTests.add(path);
            } else if (Manifests.isManifest(path)
                    && !change.isDeletion()
                    && (!change.isAddition() || (hasTests && !path.contains("/")))) {
                Manifests.withTargetSettings(path, text(trees, target, path), text(trees, work, path), reach)
                        .filter(text -> !text.isEmpty())
                        .ifPresent(text -> rewritten.put(path, text));
            }
        }
        List<String> files = Stream.concat(restored.stream(), rewritten.keySet().stream())
                .sorted()
                .toList();
        if (files.isEmpty()) {
            return Optional.empty();
        }
        // New tests have run already, and may need the attempt's version of a shared helper.
        restored.addAll(addedTests);
        String tree = trees.withPathsFrom(work, target, restored);
        for (Map.Entry<String, String> file : rewritten.entrySet()) {
            tree = new TreeEdits(git).withFile(tree, file.getKey(), file.getValue());
        }
        return Optional.of(new TargetVersion(tree, files));
    }

    private static String text(Trees trees, String tree, String path) {
        return trees.read(tree, path).map(bytes -> new String(bytes, UTF_8)).orElse("");
    }
}
