package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PromoterTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void landsTheCommitsAndRemovesTheWorktree() {
        Attempt attempt = repo.promote(repo.attempt("greet", "echo hi > hello.txt"));

        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.checkout.head()).isEqualTo(attempt.headOid());
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("hi\n");
        assertThat(attempt.workspace()).doesNotExist();
    }

    @Test
    void landsWhatAnAgentEdited() {
        repo.promote(repo.agent("greet")
                .prompt("Greet")
                .edit("hello.txt", "hi\n")
                .stop()
                .finish());

        assertThat(repo.checkout.read("hello.txt")).isEqualTo("hi\n");
    }

    @Test
    void aFailedCheckRollsTheRebaseBack() {
        repo.configure("[hooks]\npre_merge = 'false'\n");
        Attempt attempt = repo.attempt("greet", "echo hi > hello.txt");
        String tip = repo.checkout.commit("other.txt", "other\n");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt), "nothing has landed");

        assertThat(repo.checkout.head()).isEqualTo(tip);
        assertThat(repo.worktree(attempt).head()).isEqualTo(attempt.headOid());
        assertThat(repo.reload(attempt).baseRefOid()).isEqualTo(attempt.baseRefOid());
    }
}
