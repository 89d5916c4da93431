package dev.ait.daemon.swarm;

import dev.ait.daemon.repo.git.Refs;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;

/** The branch that a swarm lands on, and the commit that it starts from. */
record SwarmBase(String branch, String commit) {
    static SwarmBase atHead(Refs refs) {
        String branch = refs.currentBranch()
                .orElseThrow(() -> new AitException(
                                ErrorCode.WRONG_STATE, "HEAD is detached, so a swarm would have no branch to land on")
                        .hint("switch to a branch"));
        String commit = refs.resolve("HEAD")
                .orElseThrow(() -> new AitException(
                                ErrorCode.WRONG_STATE,
                                "the branch '%s' has no commits yet, so there is nothing to start from"
                                        .formatted(branch))
                        .hint("make a first commit, as with: git add -A && git commit --allow-empty -m Start"));
        return new SwarmBase(branch, commit);
    }

    static SwarmBase of(Attempt attempt) {
        if (attempt.baseRefName() == null) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            attempt.name() + " started from a detached HEAD, so it has no branch to land on")
                    .hint("ait attempt rebase %s --onto BRANCH".formatted(attempt.name()));
        }
        return new SwarmBase(attempt.baseRefName(), attempt.baseRefOid());
    }
}
