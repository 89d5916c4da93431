package dev.ait.daemon.attempt.gate;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeEdits;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An attempt's work with the target's version of everything that judges it: the tests, what the checks run, and the paths
 * of {@code checks.protect}.
 *
 * @param files the judging files that the attempt changed
 * @param lines the checks that could come out otherwise on that tree
 */
public record TargetVersion(String tree, List<String> files, List<String> lines) {
    /**
     * Returns empty if the work changes nothing that judges it. Tests that it adds do not count as such a change.
     *
     * @param git in any working tree of the repository
     * @param checks shell lines
     */
    public static Optional<TargetVersion> of(
            Git git, String target, String work, List<String> checks, List<String> protect) {
        JudgingFiles judging = new JudgingFiles(git.trees(), target, work, checks, protect);
        // Making a test pass a linter weakens nothing.
        List<String> lines = checks.stream()
                .filter(line -> !judging.areOnlyEditedTests() || !CheckReach.isOnlyStyle(line))
                .toList();
        List<String> files = judging.changed();
        if (files.isEmpty() || lines.isEmpty()) {
            return Optional.empty();
        }
        String tree = git.trees().withPathsFrom(work, target, judging.restoredWhole());
        for (Map.Entry<String, String> file : judging.restoredInPart().entrySet()) {
            tree = new TreeEdits(git).withFile(tree, file.getKey(), file.getValue());
        }
        return Optional.of(new TargetVersion(tree, files, lines));
    }
}
