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
    /** How many of a branch's later commits are tried as the squash of an attempt. */
    private static final int MAX_CANDIDATES = 100;

    private final Git git;

    /** The ref that has the work, and the commit with which it arrived. */
    record Place(String ref, String oid) {}

    LandedDetector(Git git) {
        this.git = git;
    }

    Optional<Place> anywhere(Attempt attempt, String head) {
        String branch = attempt.baseRefName();
        if (branch == null) {
            return Optional.empty();
        }
        return Stream.concat(
                        Stream.of(Refs.HEADS + branch),
                        new RemoteBranches(git)
                                .remotes().stream().map(remote -> RemoteBranches.trackingRef(remote, branch)))
                .flatMap(ref -> on(ref, head).map(oid -> new Place(ref, oid)).stream())
                .findFirst();
    }

    /** A later commit may have rewritten the same lines, so the tip alone does not tell. */
    Optional<String> on(String ref, String head) {
        CommitGraph history = git.commits();
        return git.refs()
                .resolve(ref)
                .flatMap(tip -> history.hasContentOf(tip, head)
                        ? Optional.of(tip)
                        : history.mergeBase(tip, head)
                                .flatMap(base ->
                                        history.touching(base, tip, git.trees().changedPaths(base, head)).stream()
                                                .limit(MAX_CANDIDATES)
                                                .filter(commit -> history.hasContentOf(commit, head))
                                                .findFirst()));
    }
}
