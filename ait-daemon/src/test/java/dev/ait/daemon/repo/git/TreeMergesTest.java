package dev.ait.daemon.repo.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TreeMergesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    @Test
    void reportsAConflictWithoutTouchingTheCheckout() {
        repo.checkout.sh("git switch -qc other; echo theirs > hello.txt; git commit -qam Theirs; git switch -q main");
        repo.checkout.commit("hello.txt", "ours\n");

        assertThat(new TreeMerges(git).ofCommits("main", "other").conflicts()).containsExactly("hello.txt");
        assertThat(repo.checkout.git("status", "--porcelain")).isEmpty();
    }
}
