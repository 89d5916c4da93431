package dev.ait.daemon.workspace.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HeldBackFilesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void secretsLargeFilesAndRepositoriesAreNotCommitted() {
        repo.checkout.commit("old.pem", "a certificate\n");

        Dir worktree = repo.worktree(repo.attempt("held", """
                echo A=1 > .env; git add .env; echo A= > .env.example; echo key > sub/ID_RSA; mv old.pem renamed.pem
                dd if=/dev/zero of=big.bin bs=1 count=0 seek=209715200; git init -q nested; echo ok > code.txt"""));

        assertThat(String.join("\n", repo.user.warnings))
                .contains(
                        ".env (looks secret)",
                        "sub/ID_RSA (looks secret)",
                        "big.bin (200 MiB)",
                        "nested/ (a git repository)");
        assertThat(worktree.git("diff", "--name-only", "--no-renames", "main", "HEAD")
                        .lines())
                .containsExactly(".env.example", "code.txt", "old.pem", "renamed.pem");
        assertThat(worktree.read(".env")).isEqualTo("A=1\n");
        assertThat(repo.checkout.git("log", "--all", "--format=", "--name-only"))
                .doesNotContain("big.bin", "ID_RSA");
    }

    @Test
    void aHeldBackFileIsCommittedOnceTheUserStagesIt() {
        Attempt attempt = repo.attempt("held", "echo A=1 > .env; touch a");
        repo.worktree(attempt).git("add", ".env");

        repo.services().committer.commit(repo.caller(), attempt.id(), "Add the settings", StageMode.ALL);

        assertThat(repo.worktree(attempt).git("show", "--format=%s", "--name-only"))
                .isEqualTo("Add the settings\n\n.env");
    }
}
