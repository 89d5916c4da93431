package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefChange;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import org.jspecify.annotations.Nullable;

/** The branch that an attempt is to land on or be rebased onto. {@code tip} is null if it does not exist. */
public record TargetBranch(String branch, @Nullable String tip) {
    /**
     * The branch that the user asked for, or else the one that the attempt started from. {@code option} is the flag to
     * suggest in hints.
     */
    static TargetBranch of(Git git, Attempt attempt, @Nullable String asked, String option) {
        String named = asked != null ? Refs.shortName(asked) : attempt.baseRefName();
        if (named == null) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            attempt.name() + " started from a detached HEAD, so it has no branch to return to")
                    .hint("name one with " + option);
        }
        String branch = git.refs().storedName(named);
        if (!Refs.isValidBranchName(branch) || branch.startsWith("refs/")) {
            throw new AitException(ErrorCode.USAGE, "'%s' is not a valid branch name".formatted(branch));
        }
        if (branch.equals(attempt.branch())) {
            throw new AitException(ErrorCode.USAGE, branch + " is the attempt's own branch");
        }
        String tip = git.refs().branchTip(branch).orElse(null);
        if (tip == null
                && asked != null
                && new RemoteBranches(git).remotes().stream().anyMatch(remote -> branch.startsWith(remote + "/"))) {
            throw new AitException(ErrorCode.WRONG_STATE, branch + " names a branch of a remote")
                    .hint("promote to a local branch and push it, or use 'ait attempt pr'");
        }
        if (tip == null && asked == null) {
            throw new AitException(
                            ErrorCode.NOT_FOUND,
                            "%s started from the branch %s, which is gone".formatted(attempt.name(), branch))
                    .hint("name another with " + option);
        }
        return new TargetBranch(branch, tip);
    }

    String ref() {
        return Refs.HEADS + branch;
    }

    RefChange moveTo(String commit) {
        return new RefChange(ref(), tip, commit);
    }

    /** The commit that the attempt is to be put on: the tip, or for a new branch the attempt's own base. */
    String baseFor(Attempt attempt) {
        return requireNonNullElse(tip, attempt.baseRefOid());
    }
}
