package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.support.Dir;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import org.junit.jupiter.api.Test;

class SquasherTest extends AttemptTestCase {
    @Test
    void squashesCommitsAndUncommittedChangesIntoOneCommit() {
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        Dir worktree = repo.worktree(attempt);
        worktree.write("c", "c\n");

        repo.services().squasher.squash(repo.caller(), attempt.id(), "All in one");

        assertThat(worktree.git("log", "--format=%s")).isEqualTo("All in one\nStart");
        assertThat(worktree.git("diff", "--name-only", "main", "HEAD")).isEqualTo("a\nb\nc");
    }

    @Test
    void uncommitLeavesTheLastCommitsChangesStaged() {
        Attempt attempt = repo.attempt("work", TWO_COMMITS);

        repo.services().squasher.uncommit(repo.caller(), attempt.id());

        assertThat(repo.worktree(attempt).git("log", "--format=%s")).isEqualTo("First\nStart");
        assertThat(repo.worktree(attempt).git("status", "--porcelain")).isEqualTo("A  b");
    }

    @Test
    void commitsThatHaveLandedAreNotRewritten() {
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        checkout.git("merge", "-q", "ait/work");

        assertRefused(
                ErrorCode.WRONG_STATE,
                () -> repo.services().squasher.squash(repo.caller(), attempt.id(), null),
                "no commits of its own");

        assertThat(repo.worktree(attempt).head()).isEqualTo(attempt.headOid());
    }
}
