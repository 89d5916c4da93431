package dev.ait.daemon.attempt;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.PromotionPlan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent moves the attempt's history with plain git. */
class AttemptBaseTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @ParameterizedTest
    @ValueSource(strings = {"git rebase -q origin/main", "git merge -q --no-edit origin/main"})
    void aTeammatesCommitIsNeitherShownNorSquashed(String update) {
        checkout.sh("""
                git switch -qc theirs; echo theirs > theirs; git add theirs; git commit -qm Theirs
                git update-ref refs/remotes/origin/main HEAD; git switch -q main; git branch -qD theirs
                """);
        repo.configure("promote.strategy = 'squash'");
        Attempt attempt = repo.attempt("work", "touch work; git add work; git commit -qm Work; " + update);

        assertThat(reviewed(attempt)).containsExactly("work");
        AitException refusal = assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt), "not on main");
        assertThat(refusal.hints()).anyMatch(hint -> hint.contains("'git rebase origin/main'"));

        checkout.git("rebase", "-q", "origin/main");
        repo.promote(attempt);
        assertThat(checkout.git("log", "-1", "--format=%s", "HEAD^")).isEqualTo("Theirs");
        assertThat(checkout.git("diff", "--name-only", "HEAD^")).isEqualTo("work");
    }

    @ParameterizedTest
    @CsvSource({
        "git checkout -q dev, rebase",
        "git checkout -q dev, merge",
        "git checkout -q --detach dev, merge",
        "git reset -q --hard dev, rebase",
        "git reset -q --hard HEAD^, squash",
        "git merge -q --no-edit dev, merge"
    })
    void whatLandsIsWhatTheDiffAndTheDryRunShowed(String move, String strategy) {
        checkout.sh("git switch -qc dev; touch dev; git add dev; git commit -qm Dev; git switch -q main");
        String before = checkout.commit("later", "later\n");
        repo.configure("promote.strategy = '%s'".formatted(strategy));
        Attempt attempt = repo.attempt("work", move + "; touch work");

        List<String> reviewed = reviewed(attempt);
        PromotionPlan plan = repo.services().promoter.plan(repo.caller(), attempt, Promoter.Options.DEFAULT);
        repo.promote(attempt);

        assertThat(checkout.git("diff", "--name-only", before).lines())
                .contains("work")
                .containsExactlyElementsOf(reviewed)
                .containsExactlyElementsOf(plan.files());
    }

    @Test
    void anAttemptThatWasMovedOntoARewrittenTargetLands() {
        String old = checkout.commit("draft", "draft\n");
        Attempt attempt = repo.attempt("work", "touch work");
        checkout.sh("echo final > draft; git commit -qa --amend -m Final");
        repo.worktree(attempt).git("rebase", "-q", "--onto", "main", old);

        assertThat(reviewed(attempt)).containsExactly("work");
        repo.promote(attempt);

        assertThat(checkout.sh("cat draft work")).isEqualTo("final");
    }

    private List<String> reviewed(Attempt attempt) {
        return repo.services().reader.span(repo.caller(), attempt).stat().stream()
                .map(AttemptDiff.FileChange::path)
                .toList();
    }
}
