package dev.ait.daemon.attempt.clean;

import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.schema.result.Attempt;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds out whether commits have reached a branch, here or on a remote, by whatever kind of merge. */
final class LandedDetector {
    /** The number of a branch's later commits that are examined for a squash of the attempt. */
    private static final int MAX_CANDIDATES = 100;

    private final Git git;

    /** The ref that has the work, and a commit on it that contains the work. */
    record Landing(String ref, String oid) {}

    LandedDetector(Git git) {
        this.git = git;
    }

    Optional<Landing> findOnTarget(Attempt attempt, String head) {
        String branch = attempt.baseRefName();
        if (branch == null) {
            return Optional.empty();
        }
        return Stream.concat(
                        Stream.of(Refs.HEADS + branch),
                        new RemoteBranches(git)
                                .remotes().stream().map(remote -> RemoteBranches.trackingRef(remote, branch)))
                .flatMap(ref -> findCommit(ref, head).map(oid -> new Landing(ref, oid)).stream())
                .findFirst();
    }

    /**
     * Finds a commit on the ref that contains the changes of {@code head}. Checking the tip is not enough, since a
     * later commit may have rewritten the same lines.
     */
    Optional<String> findCommit(String ref, String head) {
        CommitGraph graph = git.commits();
        return git.refs()
                .resolve(ref)
                .flatMap(tip -> graph.hasContentOf(tip, head)
                        ? Optional.of(tip)
                        : graph.mergeBase(tip, head)
                                .flatMap(base ->
                                        graph.touching(base, tip, git.trees().changedPaths(base, head)).stream()
                                                .limit(MAX_CANDIDATES)
                                                .filter(commit -> graph.hasContentOf(commit, head))
                                                .findFirst()));
    }
}
