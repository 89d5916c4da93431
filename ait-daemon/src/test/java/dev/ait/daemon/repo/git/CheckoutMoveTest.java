package dev.ait.daemon.repo.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.AitException;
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

    @Test
    void aFileThatOnlyHasANewTimeIsMoved() {
        CheckoutMove move = moveThatEditsAndAdds();
        repo.checkout.sh("touch -t 200101010000 hello.txt");

        move.perform();

        assertThat(repo.checkout.read("hello.txt")).isEqualTo("next\n");
    }

    @Test
    void aMoveThatGitRefusesHasNotBegun() {
        CheckoutMove move = moveThatEditsAndAdds();
        repo.checkout.sh("echo staged > hello.txt; git add hello.txt");

        assertThatThrownBy(move::perform).isInstanceOf(AitException.class);

        assertThat(move.hasBegun()).isFalse();
        assertThat(repo.checkout.git("status", "--porcelain")).isEqualTo("M  hello.txt");
    }

    @Test
    void aMoveThatFailsHalfWayHasBegun() {
        CheckoutMove move = moveThatEditsAndAdds();
        repo.checkout.sh("echo 'new.txt filter=bad' > .git/info/attributes;"
                + " git config filter.bad.smudge false; git config filter.bad.required true");

        assertThatThrownBy(move::perform).isInstanceOf(AitException.class);

        assertThat(move.hasBegun()).isTrue();
    }

    @Test
    void aMoveOfUncommittedFilesFollowsAttributesThatItDoesNotChange() {
        repo.checkout.commit(".gitattributes", "*.txt eol=crlf\n");
        moveThatEditsAndAdds();
        String before = git.trees().of("main");

        new UncommittedMove(
                        WorkingTreeState.clean(before),
                        new WorkingTreeState(before, git.trees().of("next")))
                .perform(git);

        assertThat(repo.checkout.read("new.txt")).isEqualTo("next\r\n");
    }

    private CheckoutMove moveThatEditsAndAdds() {
        repo.checkout.sh(
                "git switch -qc next; echo next | tee hello.txt new.txt; git add -A; git commit -qm Next; git switch -q main");
        return new CheckoutMove(git, "main", "next");
    }
}
