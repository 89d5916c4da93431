package dev.ait.daemon.attempt;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LintedCommitTest extends AttemptTestCase {
    private static final String LINTER = "head -1 \"$1\" | grep -Eq '^(feat|fix|chore): [a-z]'";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Fix the README's links. | chore: fix the README's links",
                "API returns 404 | chore: api returns 404",
                "Feat(UI): Add a button | feat(ui): add a button",
                "fix: the import | fix: the import"
            })
    void aTitleGetsTheConventionalForm(String title, String subject) {
        assertThat(LintedCommit.conventional(title)).isEqualTo(subject);
    }

    @Test
    void longLinesAreShortenedAndTheBodyKeepsItsWords() {
        String words = "word ".repeat(40).strip();

        List<String> lines =
                LintedCommit.conventional(words + "\n\n" + words).lines().toList();

        assertThat(lines).allMatch(line -> line.length() <= 72);
        assertThat(String.join(" ", lines.subList(2, lines.size()))).isEqualTo(words);
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void everyMessageThatAitWritesPassesALinter(PromoteStrategy strategy) {
        Attempt attempt = repo.attempt("work", "touch a; git add a; git commit -qm 'feat: a'; touch b; exit 1");
        String tip = checkout.commit("later", "later\n");
        checkout.script(".git/hooks/commit-msg", LINTER);

        repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, true);
        promote(attempt, strategy);

        assertThat(checkout.git("log", "--format=%s", tip + "..").lines())
                .contains("chore: try work")
                .allMatch(subject -> subject.matches("(feat|chore): [a-z].*"));
    }

    @Test
    void aMessageThatTheUserGaveIsNotChangedAndTheHintPasses() {
        checkout.script(".git/hooks/commit-msg", LINTER);
        Attempt attempt = repo.attempt("work", "touch work; exit 1");

        assertRefused(
                ErrorCode.COMMIT_REFUSED,
                () -> commit(attempt, "Add work"),
                "ait attempt commit work -m 'chore: add work'");
        commit(attempt, "chore: add work");

        assertThat(repo.worktree(attempt).git("log", "-1", "--format=%s")).isEqualTo("chore: add work");
    }

    @Test
    void aHookThatLooksForTheMessageInDotGitStillJudgesIt() {
        checkout.commit("pattern", "^chore: \n");
        checkout.script(".git/hooks/commit-msg", "grep -q -f pattern .git/COMMIT_EDITMSG");
        Attempt attempt = repo.attempt("work", "touch work");
        repo.worktree(attempt).write("more", "");

        assertRefused(ErrorCode.COMMIT_REFUSED, () -> commit(attempt, "Not conventional"));
        promote(attempt, PromoteStrategy.MERGE);

        assertThat(checkout.git("log", "-3", "--topo-order", "--format=%s").lines())
                .allMatch(subject -> subject.startsWith("chore: "));
        assertThat(checkout.git("log", "-1")).containsOnlyOnce("Attempt-Id");
        assertThat(checkout.read("pattern")).isNotEmpty();
    }

    @Test
    void aHookThatCannotWorkInAWorktreeLeavesAWayOn() {
        checkout.script(".git/hooks/commit-msg", "test -d .git");
        Attempt attempt = repo.attempt("work", "touch work");
        String hint = repo.user.hints.stream()
                .filter(text -> text.contains("--no-verify"))
                .findFirst()
                .orElseThrow();

        checkout.sh(hint.substring(hint.indexOf("git -C")));
        assertRefused(ErrorCode.COMMIT_REFUSED, () -> promote(attempt, PromoteStrategy.MERGE), "--strategy rebase");
        promote(attempt, PromoteStrategy.REBASE);

        assertThat(checkout.has("work")).isTrue();
    }

    @Test
    void aFailingPreCommitHookRunsOnce() {
        checkout.script(".git/hooks/commit-msg", LINTER);
        checkout.script(".git/hooks/pre-commit", "echo ran >> \"$HOME/runs\"; exit 1");

        repo.attempt("work", "touch work");

        assertThat(repo.outside.read("home/runs")).isEqualTo("ran\n");
    }

    private void commit(Attempt attempt, String message) {
        repo.services().committer.commit(repo.caller(), attempt.id(), message, StageMode.ALL);
    }
}
