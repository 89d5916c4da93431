package dev.ait.daemon.workspace.files;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnBranchTest {
    private static final String PUSH =
            "git switch -qc feature; echo a > a; git add a; git commit -qm A; git push -qu origin feature";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void addRemote() {
        repo.checkout.sh("git clone -q --bare . ../origin.git; git remote add origin $PWD/../origin.git; git fetch -q");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"git switch -qc feature", "git branch feature; git checkout -q feature", "git branch -m feature"
            })
    void aLaterPushSendsWhatAitAndTheAgentCommitted(String makeBranch) {
        Attempt attempt = repo.attempt("fix", makeBranch + "; git push -qu origin feature; echo a > a");

        Attempt after = again(attempt, "echo b > b; git add b; git commit -qm B; git push -q");

        assertThat(repo.outside.in("origin.git").git("log", "--format=%s", "main..feature"))
                .isEqualTo("B\nTry fix");
        assertOnFeature(after);
        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void anAmendARebaseAndAnUndoStayOnIt() {
        Attempt attempt = again(repo.attempt("fix", PUSH), "git commit -q --amend -m Amended");
        repo.checkout.commit("later", "later\n");

        repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, false);
        assertOnFeature(repo.reload(attempt));
        assertThat(repo.worktree(attempt).has("later")).isTrue();

        repo.services().undoer.undo(repo.caller(), null);
        assertOnFeature(attempt);
    }

    @Test
    void aPromotionLeavesThePushedBranchAndItsUndoReturnsToIt() {
        Attempt attempt = repo.attempt("fix", PUSH);
        repo.checkout.commit("later", "later\n");

        repo.promote(attempt);
        assertThat(repo.checkout.has("a")).isTrue();
        assertThat(repo.checkout.git("rev-parse", "feature")).isEqualTo(attempt.headOid());

        repo.services().undoer.undo(repo.caller(), null);
        assertOnFeature(attempt);
    }

    @Test
    void aRefusedPromotionAndADiscardKeepIt() {
        Attempt attempt = repo.attempt("fix", PUSH);
        repo.checkout.commit("a", "mine\n");

        assertRefused(ErrorCode.CONFLICT, () -> repo.promote(attempt));
        assertOnFeature(attempt);

        repo.services().discarder.discard(repo.caller(), attempt.id());
        assertOnFeature(again(attempt, "echo b > b"));
    }

    @Test
    void aRunningAgentIsStillOnItAfterAPromotionBetweenTurns() {
        TestRun run = repo.agent("fix").prompt("Push").shell(PUSH).stop();
        repo.checkout.commit("later", "later\n");

        assertOnFeature(repo.promote(run.attempt()));
    }

    @Test
    void aBranchThatTheUserHadIsNotCommittedTo() {
        repo.checkout.git("branch", "dev");

        Attempt attempt = repo.attempt("fix", "git switch -q dev; echo a > a");

        assertThat(repo.checkout.git("rev-parse", "dev")).isEqualTo(attempt.baseRefOid());
        assertThat(repo.worktree(attempt).git("branch", "--show-current")).isEqualTo("ait/fix");
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("your branch dev"));
    }

    @Test
    void aCommitThatOnlyTheAttemptsBranchHasIsNotDropped() {
        Attempt attempt = repo.attempt("fix", PUSH);
        String other = repo.checkout.sh(
                "git branch -f ait/fix $(git commit-tree -p ait/fix -m Other ait/fix^{tree}); git rev-parse ait/fix");

        assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt), "commits of its own");

        assertThat(repo.checkout.git("rev-parse", "ait/fix")).isEqualTo(other);
    }

    private void assertOnFeature(Attempt attempt) {
        assertThat(repo.worktree(attempt).git("branch", "--show-current")).isEqualTo("feature");
        assertThat(repo.checkout.git("rev-parse", "feature", attempt.branch()).lines())
                .containsOnly(attempt.headOid());
        assertThat(repo.worktree(attempt).git("status", "--porcelain")).isEmpty();
    }

    private Attempt again(Attempt attempt, String script) {
        RunSpec spec = RunSpec.of(repo.services().adapters.shell(), AgentCommand.typed(List.of("sh", "-ec", script)));
        return new TestRun(
                        repo, repo.caller(), repo.services().runStarter.startIn(repo.caller(), attempt.id(), spec, ""))
                .execute();
    }
}
