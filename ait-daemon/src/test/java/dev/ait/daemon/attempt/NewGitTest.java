package dev.ait.daemon.attempt;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The main paths, with the newest git and refs in a reftable. {@code -Dait.newGit} runs every test that way. */
class NewGitTest {
    @RegisterExtension
    final TestRepo repo = TestRepo.withNewGit();

    @Test
    void workIsRebasedPromotedBlamedAndUndone() {
        assertThat(repo.checkout.git("rev-parse", "--show-ref-format")).isEqualTo("reftable");
        Attempt attempt = repo.agent("greet")
                .prompt("Greet")
                .edit("hello.txt", "hi\n")
                .stop()
                .finish();
        repo.checkout.commit("other.txt", "mine\n");
        repo.services().renamer.rename(repo.caller(), attempt.id(), "greeting");
        assertThat(Blames.attributed(repo, "hello.txt")).noneMatch(line -> line.contains("agent"));

        repo.promote(attempt);

        assertThat(Blames.attributed(repo, "hello.txt"))
                .singleElement()
                .asString()
                .startsWith("hi: agent tool");
        repo.services().undoer.undo(repo.caller(), null);
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("hello\n");
        assertThat(repo.worktree(repo.reload(attempt)).read("hello.txt")).isEqualTo("hi\n");
    }

    @Test
    void discardedWorkIsOnItsBackupRef() {
        Attempt attempt = repo.attempt("work", "echo one > one.txt");
        repo.worktree(attempt).write("draft.txt", "draft\n");

        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(repo.checkout.git("show", "refs/ait/backups/work:draft.txt")).isEqualTo("draft");
    }

    @ParameterizedTest
    @CsvSource({"cherry-pick, side", "revert, HEAD~1"})
    void theBranchDoesNotMoveDuringTheUsersOwnOperation(String operation, String commit) {
        repo.checkout.sh("git checkout -qb side; echo side > hello.txt; git commit -qam Side; git checkout -q main");
        repo.checkout.commit("hello.txt", "first\n");
        repo.checkout.commit("hello.txt", "second\n");
        Attempt attempt = repo.attempt("work", "echo one > one.txt");
        String before = repo.checkout.git("rev-parse", "main");
        repo.checkout.sh("! git %s %s; echo resolved > hello.txt; git add hello.txt".formatted(operation, commit));

        assertRefused(ErrorCode.BUSY, () -> repo.promote(attempt), operation);

        assertThat(repo.checkout.git("rev-parse", "main")).isEqualTo(before);
        repo.checkout.sh("GIT_EDITOR=true git %s --continue".formatted(operation));
        repo.promote(attempt);
        assertThat(repo.checkout.read("one.txt")).isEqualTo("one\n");
    }

    @Test
    void aWorktreeThatGitHasPrunedIsConnectedAgain() {
        Attempt attempt = repo.attempt("work", "echo one > one.txt");
        repo.worktree(attempt).sh("echo two > two.txt; rm .git");
        repo.checkout.git("worktree", "prune");

        repo.promote(attempt);

        assertThat(repo.checkout.read("one.txt") + repo.checkout.read("two.txt"))
                .isEqualTo("one\ntwo\n");
    }
}
