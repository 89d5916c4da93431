package dev.ait.daemon.repo.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CheckoutMoveTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    @Test
    void anIgnoredFileAndAnEditAreObstaclesButUnrelatedFilesAreNot() {
        CheckoutMove move = moveThatEditsAndAdds();
        repo.checkout.sh("echo new.txt > .git/info/exclude; echo mine | tee hello.txt new.txt unrelated.txt");

        assertThat(move.obstacles(git.files().status())).containsExactly("hello.txt", "new.txt");
    }

    @Test
    void rollingBackKeepsAFileThatTheUserEditedSince() {
        CheckoutMove move = moveThatEditsAndAdds();
        move.perform();
        repo.checkout.write("hello.txt", "mine\n");

        move.rollBack();

        assertThat(repo.checkout.read("hello.txt")).isEqualTo("mine\n");
        assertThat(git.files().status().paths()).containsExactly("hello.txt");
    }

    private CheckoutMove moveThatEditsAndAdds() {
        repo.checkout.sh(
                "git switch -qc next; echo next | tee hello.txt new.txt; git add -A; git commit -qm Next; git switch -q main");
        return new CheckoutMove(git, "main", "next");
    }
}
