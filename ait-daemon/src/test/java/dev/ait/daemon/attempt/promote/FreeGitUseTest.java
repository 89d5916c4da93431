package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What agents and users do with git, beside ait and in the middle of its operations. */
class FreeGitUseTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @ParameterizedTest
    @CsvSource({"rebase, true", "rebase, false", "squash, false", "merge, true"})
    void aCommitMadeDuringTheCheckStays(String strategy, String verdict) {
        repo.configure(
                "promote.strategy = '%s'\nhooks.pre_merge = 'echo late > late; git add late; git commit -qm Late; %s'"
                        .formatted(strategy, verdict));
        Attempt attempt = repo.attempt("work", "touch work");
        String tip = checkout.commit("other", "other\n");

        AitException refusal = assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt));

        assertThat(refusal.hints()).noneMatch(hint -> hint.contains("as it was"));
        assertThat(checkout.head()).isEqualTo(tip);
        assertThat(repo.worktree(attempt).git("log", "-1", "--format=%s")).isEqualTo("Late");
        repo.configure("");
        repo.promote(attempt);
        assertThat(checkout.sh("cat late work other")).isEqualTo("late\nother");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--assume-unchanged", "--skip-worktree"})
    void anEditThatGitIsToldToOverlookLands(String flag) {
        Attempt attempt =
                repo.attempt("work", "git update-index %s hello.txt; echo hidden > hello.txt".formatted(flag));

        repo.promote(attempt);

        assertThat(checkout.read("hello.txt")).isEqualTo("hidden\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mv sub lib; ln -s lib sub",
                "rm -r sub; echo file > sub",
                "rm hello.txt; mkdir hello.txt; touch hello.txt/inner",
                "rm hello.txt; ln -s sub hello.txt",
                "rm -r sub; ln -s /nowhere sub"
            })
    void aChangeBetweenFileLinkAndDirectoryLandsAndIsUndone(String change) {
        String list = "git status --porcelain; git ls-files -s";
        String before = checkout.sh(list);
        Attempt attempt = repo.agent("work").shell(change).stop().finish();
        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        String changed = repo.worktree(attempt).sh(list);

        repo.promote(attempt);
        assertThat(checkout.sh(list)).isEqualTo(changed).isNotEqualTo(before);

        repo.services().undoer.undo(repo.caller(), null);
        assertThat(checkout.sh(list)).isEqualTo(before);
    }

    @Test
    void aDirectoryThatBecameALinkCanBeDiscardedUncommitted() {
        Attempt attempt = repo.attempt("work", "mv sub lib; ln -s lib sub; exit 1");

        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(checkout.git("show", "refs/ait/backups/work:sub")).isEqualTo("lib");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--assume-unchanged", "--skip-worktree"})
    void aHiddenEditOfTheUsersStopsTheDryRunAndThePromotionAlike(String flag) {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        checkout.sh("git update-index %s hello.txt; echo mine > hello.txt".formatted(flag));

        assertThat(repo.services()
                        .promoter
                        .plan(repo.caller(), attempt, Promoter.Options.DEFAULT)
                        .obstacles())
                .containsExactly("hello.txt");
        assertRefused(ErrorCode.WOULD_OVERWRITE, () -> repo.promote(attempt), "hello.txt");

        assertThat(checkout.read("hello.txt")).isEqualTo("mine\n");
    }

    @Test
    void aTitleThatBeginsWithAHashSurvivesAConflict() {
        Attempt attempt = repo.attempt(
                "work", "echo agent > hello.txt; git commit -qam '#123 fix the import' --cleanup=whitespace");
        checkout.commit("hello.txt", "mine\n");
        assertRefused(
                ErrorCode.CONFLICT, () -> repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, false));
        repo.worktree(attempt).write("hello.txt", "both\n");

        repo.services().rebaser.continueRebase(repo.caller(), attempt.id());

        assertThat(repo.worktree(attempt).git("log", "-1", "--format=%B")).isEqualTo("#123 fix the import");
    }

    @Test
    void commitsThatTheAgentAlsoPutOnAnotherBranchAreItsOwn() {
        Attempt attempt = repo.attempt(
                "work",
                "touch a; git add a; git commit -qm A; git branch safety; touch b; git add b; git commit -qm B");

        assertThat(repo.services().reader.detail(attempt.id()).commits())
                .extracting(AttemptCommit::subject)
                .containsExactly("A", "B");
    }

    @Test
    void aFailingGitHookThatMentionsALockRunsOnce() {
        checkout.script(
                ".git/hooks/pre-commit",
                "echo ran >> \"$HOME/runs\"; echo \"Unable to create '$PWD/index.lock': File exists\" >&2; exit 1");

        repo.attempt("work", "touch work");

        assertThat(repo.outside.read("home/runs")).isEqualTo("ran\n");
    }

    @Test
    void anUndoGoesThroughWhenSomethingHasAppearedWhereTheWorktreeWas() {
        Attempt attempt = repo.promote(repo.attempt("work", "touch work"));
        repo.worktree(attempt).write(".cache/server", "made again\n");

        repo.services().undoer.undo(repo.caller(), null);

        assertThat(checkout.has("work")).isFalse();
        assertThat(repo.reload(attempt).verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(repo.worktree(repo.reload(attempt)).has("work")).isTrue();
        assertThat(repo.worktree(attempt).read(".cache/server")).isEqualTo("made again\n");
    }

    @Test
    void aDirectoryWithTrackedFilesIsRefusedForWorktrees() {
        checkout.commit(".ait.toml", "worktree.dir = 'sub'\n");

        assertRefused(ErrorCode.INVALID_INPUT, () -> repo.attempt("work", "true"), "worktree.dir", "sub");

        assertThat(checkout.sh("touch sub/new; git status --porcelain")).isEqualTo("?? sub/new");
    }

    @Test
    void theIgnoreLineOfAFormerWorktreeDirectoryIsTakenBack() {
        repo.configure("worktree.dir = 'trees'");
        repo.promote(repo.attempt("first", "touch work"));
        repo.configure("");

        repo.attempt("second", "true");

        assertThat(checkout.sh("mkdir -p trees; touch trees/new; git status --porcelain"))
                .isEqualTo("?? trees/");
    }

    @Test
    void aBranchNamedAitIsReportedWithItsRemedy() {
        checkout.git("branch", "ait");

        assertRefused(ErrorCode.WRONG_STATE, () -> repo.attempt("work", "true"), "git branch -m ait ");
    }

    @Test
    void aPromotionSaysWhatItWaitsForAndChangesNothingOnceItsCallerHasLeft() {
        Attempt attempt = repo.attempt("work", "touch work");

        try (HeldLocks other = repo.services().repo.lockPromotions(repo.caller(), "main")) {
            AsyncResult<Attempt> waiting = AsyncResult.start(() -> repo.promote(attempt));
            assertThat(Pause.until(
                            () -> repo.user.progress.contains("waiting for another promotion to main"),
                            Duration.ofMinutes(1)))
                    .isTrue();
            repo.user.left = true;
            assertRefused(ErrorCode.BUSY, waiting::get, "interrupted");
        }

        assertThat(checkout.has("work")).isFalse();
    }

    @Test
    void aCommandSaysThatItWaitsForAnAttemptAndChangesNothingOnceItsCallerHasLeft() {
        Attempt attempt = repo.attempt("work", "touch work");

        try (HeldLocks other = repo.services().repo.lockAttempts(List.of(attempt.id()))) {
            AsyncResult<Attempt> waiting = AsyncResult.start(() -> repo.promote(attempt));
            assertThat(Pause.until(
                            () -> repo.user.progress.contains(
                                    "waiting for another ait command that is working on work"),
                            Duration.ofMinutes(1)))
                    .isTrue();
            repo.user.left = true;
            assertRefused(ErrorCode.BUSY, waiting::get, "interrupted");
        }

        assertThat(checkout.has("work")).isFalse();
    }

    @Test
    void aPromotionDoesNotWaitForOneToAnotherBranch() {
        Attempt attempt = repo.attempt("work", "touch work");

        try (HeldLocks other = repo.services().repo.lockPromotions(repo.caller(), "release")) {
            AsyncResult.start(() -> repo.promote(attempt)).get();
        }

        assertThat(checkout.has("work")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pre-commit", "reference-transaction"})
    void aGitHookThatHangsEndsOnceItsCallerHasLeft(String hook) {
        Attempt attempt = repo.attempt("work", "touch work; exit 1");
        checkout.script(".git/hooks/" + hook, "test -e $HOME/hung && exit; touch $HOME/hung; exec sleep 1000");
        AsyncResult<Attempt> hung = AsyncResult.start(() -> repo.promote(attempt));
        assertThat(Pause.until(() -> repo.outside.has("home/hung"), Duration.ofMinutes(1)))
                .isTrue();

        repo.user.left = true;

        assertThatThrownBy(hung::get).isInstanceOf(AitException.class);
        assertThat(checkout.has("work")).isFalse();
        repo.user.left = false;
        repo.promote(attempt);
        assertThat(checkout.has("work")).isTrue();
    }

    @Test
    void aTokenDoesNotBecomeABranchName() {
        assertRefused(ErrorCode.USAGE, () -> repo.attempt("gsk_" + "a1".repeat(26), "true"), "secret token");
    }
}
