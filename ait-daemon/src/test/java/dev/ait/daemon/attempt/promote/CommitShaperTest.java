package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.PromotionPlan;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A rewrite lands what the diff showed, under the right names, and the dry run foresees its refusals. */
class CommitShaperTest extends AttemptTestCase {
    @ParameterizedTest
    @ValueSource(strings = {"git merge -q --no-edit dev", "git rebase -q dev"})
    void aSquashDoesNotSwallowAnotherBranch(String update) {
        checkout.sh("git switch -qc dev; echo dev > dev; git add dev; git commit -qm Theirs; git switch -q main");
        String theirs = checkout.git("rev-parse", "dev");
        repo.configure("promote.strategy = 'squash'");
        Attempt attempt = repo.attempt("work", "touch work; git add work; git commit -qm Work; " + update);

        assertRefused(ErrorCode.WRONG_STATE, () -> plan(attempt), "Theirs", "--strategy merge");
        assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt), "Theirs", "--strategy merge");
        assertRefused(
                ErrorCode.WRONG_STATE,
                () -> repo.services().squasher.squash(repo.caller(), attempt.id(), null),
                "Theirs");
        assertUnchanged(attempt);

        promote(attempt, PromoteStrategy.MERGE);
        assertThat(checkout.git("log", "--format=%H", "--", "dev")).isEqualTo(theirs);
        assertThat(originOfFirstLine("dev")).isNotEqualTo(Blame.Origin.AGENT);
    }

    @Test
    void aRebaseKeepsTheAuthorOfAnotherBranchsCommit() {
        checkout.sh(
                "git switch -qc dev; echo dev > dev; git add dev; git commit -qm Theirs --author 'Kim <kim@example.com>'; git switch -q main");
        Attempt attempt = repo.agent("work")
                .prompt("Go")
                .shell("touch work; git add work; git commit -qm Work; git merge -q --no-edit dev")
                .stop()
                .finish();
        checkout.commit("later", "later\n");

        repo.promote(attempt);

        assertThat(checkout.git("log", "--format=%an", "--", "dev")).isEqualTo("Kim");
        assertThat(originOfFirstLine("dev")).isNotEqualTo(Blame.Origin.AGENT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "echo b > b"})
    void aRebaseThatWouldSkipARevertedCommitIsRefused(String more) {
        Attempt attempt = repo.attempt("work", "echo a > a; git add a; git commit -qm A; " + more);
        checkout.commit("later", "later\n");
        checkout.sh("git cherry-pick $(git log --format=%H ait/work -- a); git revert --no-edit HEAD");

        assertRefused(ErrorCode.CONFLICT, () -> plan(attempt), "shows in: a", "--strategy merge");
        assertRefused(ErrorCode.CONFLICT, () -> repo.promote(attempt), "shows in: a", "--strategy merge");
        assertUnchanged(attempt);

        promote(attempt, PromoteStrategy.MERGE);
        assertThat(checkout.read("a")).isEqualTo("a\n");
    }

    @Test
    void aCommitThatTheTargetTookAndThenChangedHasLanded() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        checkout.commit("later", "later\n");
        checkout.git("cherry-pick", "ait/work");
        String tip = checkout.commit("hello.txt", "better\n");

        assertThat(plan(attempt).conflicts()).isEmpty();
        repo.promote(attempt);

        assertThat(checkout.head()).isEqualTo(tip);
        assertThat(status(attempt)).isEqualTo(VerifiedStatus.PROMOTED);
    }

    @Test
    void theDryRunSeesAConflictThatOnlyAnEarlierCommitHas() {
        Attempt attempt = repo.attempt(
                "work", "echo agent > hello.txt; git commit -qam Try; git revert --no-edit HEAD; touch work");
        checkout.commit("hello.txt", "mine\n");

        assertThat(plan(attempt).conflicts()).containsExactly("hello.txt");
        assertRefused(ErrorCode.CONFLICT, () -> repo.promote(attempt), "hello.txt");
    }

    @Test
    void aHistoryOfItsOwnIsRefusedWithAWayOn() {
        Attempt attempt = repo.attempt(
                "work", "git checkout -q --orphan fresh; git rm -qf hello.txt; touch work; git commit -qm Fresh");

        assertRefused(ErrorCode.WRONG_STATE, () -> plan(attempt), "share no history");
        assertRefused(
                ErrorCode.WRONG_STATE,
                () -> repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, true),
                "share no history");
        String hint = assertRefused(ErrorCode.WRONG_STATE, () -> promote(attempt, PromoteStrategy.SQUASH))
                .hints()
                .get(0);
        checkout.sh(hint.substring(hint.indexOf("git -C")));
        repo.promote(attempt);

        assertThat(checkout.git("diff", "--name-status", attempt.baseRefOid())).isEqualTo("D\thello.txt\nA\twork");
    }

    private PromotionPlan plan(Attempt attempt) {
        return repo.services().promoter.plan(repo.caller(), attempt, Promoter.Options.DEFAULT);
    }
}
