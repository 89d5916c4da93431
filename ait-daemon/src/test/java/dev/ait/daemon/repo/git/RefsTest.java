package dev.ait.daemon.repo.git;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RefsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    @Test
    void aRefMovesOnlyFromTheExpectedValue() {
        String old = repo.checkout.head();
        String tip = repo.checkout.commit("a", "a\n");

        assertRefused(ErrorCode.GIT_FAILED, () -> git.refs().move("refs/heads/main", old, old, "test"));

        assertThat(repo.checkout.head()).isEqualTo(tip);
    }

    @Test
    void failedWorkLeavesTheRefUnmovedAndUnlocked() {
        String old = repo.checkout.head();
        String tip = repo.checkout.commit("a", "a\n");
        RefChange back = new RefChange("refs/heads/main", tip, old);

        assertThatThrownBy(() -> git.refs().moveAfter(back, "test", () -> {
                    throw new IllegalStateException("failed");
                }))
                .hasMessage("failed");

        assertThat(repo.checkout.head()).isEqualTo(tip);
        assertThat(repo.checkout.has(".git/refs/heads/main.lock")).isFalse();
    }

    @Test
    void workDoesNotRunIfTheRefHasMoved() {
        String old = repo.checkout.head();
        repo.checkout.commit("a", "a\n");

        boolean moved = git.refs()
                .moveAfter(new RefChange("refs/heads/main", old, old), "test", () -> repo.checkout.write("ran", ""));

        assertThat(moved).isFalse();
        assertThat(repo.checkout.has("ran")).isFalse();
    }
}
