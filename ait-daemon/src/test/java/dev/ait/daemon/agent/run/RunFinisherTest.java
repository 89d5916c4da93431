package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.ProgramResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RunFinisherTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void commitsThatTheAgentMergedInAreNotItsOwn() {
        commitOnOtherBranch();

        Attempt attempt =
                repo.attempt("own", "echo a > a; git add a; git commit -qm Mine; git merge -q --no-edit other");

        assertThat(repo.services().reader.detail(attempt.id()).commits())
                .extracting(AttemptCommit::subject)
                .containsExactly("Mine", "Merge branch 'other' into ait/own");
    }

    @Test
    void workOnADetachedHeadEndsUpOnTheAttemptsBranch() {
        repo.attempt("detached", "git checkout -q --detach; echo b > b; git add b; git commit -qm Mine; echo c > c");

        assertThat(repo.checkout.git("log", "--format=%s", "main..ait/detached"))
                .isEqualTo("Try detached\nMine");
    }

    @Test
    void anotherBranchThatTheAgentSwitchedToGetsNoCommit() {
        String tip = commitOnOtherBranch();

        repo.attempt("elsewhere", "git switch -q other; echo d > d");

        assertThat(repo.checkout.git("rev-parse", "other")).isEqualTo(tip);
    }

    @Test
    void withoutAGitIdentityAitIsTheAuthor() {
        repo.outside.write("home/.gitconfig", "[user]\nuseConfigOnly = true\n");

        repo.attempt("first", "touch a");

        assertThat(repo.checkout.git("log", "-1", "--format=%an <%ae>", "ait/first"))
                .isEqualTo("ait <ait@localhost>");
        assertThat(String.join("\n", repo.user.warnings) + repo.user.hints).contains("user.name");
    }

    @Test
    void gitHooksThatTheWorktreeLacksAreReportedAsSkipped() {
        repo.checkout.script(".husky/_/pre-commit", "exit 1");
        repo.checkout.write(".husky/_/.gitignore", "*\n");
        repo.checkout.git("config", "core.hooksPath", ".husky/_");

        Attempt attempt = repo.attempt("first", "touch a");

        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("git hooks were skipped"));
    }

    @Test
    void anInterruptedRunKeepsItsWorkUncommitted() {
        Attempt attempt = repo.agent("work").edit("a", "half\n").finish(new ProgramResult(0, true, null, null));

        assertThat(attempt.headOid()).isEqualTo(attempt.baseRefOid());
        assertThat(repo.worktree(attempt).read("a")).isEqualTo("half\n");
    }

    private String commitOnOtherBranch() {
        repo.checkout.git("switch", "-qc", "other");
        String tip = repo.checkout.commit("other.txt", "someone else's\n");
        repo.checkout.git("switch", "-q", "main");
        return tip;
    }
}
