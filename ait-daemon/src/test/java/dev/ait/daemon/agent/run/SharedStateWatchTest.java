package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedStateWatchTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @Test
    void aStashEntryThatTheAgentPoppedComesBackWithTheGivenCommand() {
        checkout.sh("echo draft > hello.txt; git stash -q");

        repo.agent("work").shell("git stash -q; git stash pop -q").stop().finish();

        String warning = warningWith("stash was dropped");
        checkout.sh("git gc -q --prune=now; " + warning.substring(warning.indexOf("git stash")) + "; git stash pop -q");
        assertThat(checkout.read("hello.txt")).isEqualTo("draft\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"git branch -qD mine", "git branch -qf mine main"})
    void aBranchThatTheAgentDroppedIsPinned(String command) {
        String tip = checkout.sh(
                "git switch -qc mine; git commit -q --allow-empty -m Mine; git switch -q main; git rev-parse mine");

        repo.attempt("work", command);

        String warning = warningWith("the branch mine");
        assertThat(checkout.git("rev-parse", warning.substring(warning.indexOf("refs/"))))
                .isEqualTo(tip);
    }

    @Test
    void changedHooksAndConfigurationAreNamed() {
        repo.attempt(
                "work",
                "git config pull.rebase true; d=$(git rev-parse --git-path hooks); mkdir -p $d; touch $d/pre-push");

        assertThat(warningWith("git's settings")).contains("config, hooks/pre-push");
    }

    @Test
    void theUsersOwnWorkDuringARunIsNotReported() {
        checkout.sh("git branch old; echo draft > hello.txt; git stash -q");
        TestRun run = repo.agent("work").shell("git config branch.ait/work.remote origin");
        checkout.sh("git stash drop -q; git branch -qD old");

        run.stop().finish();

        assertThat(repo.user.warnings).isEmpty();
    }

    private String warningWith(String words) {
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains(words));
        return repo.user.warnings.stream()
                .filter(warning -> warning.contains(words))
                .findFirst()
                .orElseThrow();
    }
}
