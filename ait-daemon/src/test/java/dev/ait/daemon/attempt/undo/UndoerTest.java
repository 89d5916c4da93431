package dev.ait.daemon.attempt.undo;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.support.Dir;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class UndoerTest extends AttemptTestCase {
    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void aPromotionIsUndoneAndRedoneExactly(PromoteStrategy strategy) {
        checkout.commit(".gitignore", "*.log\n");
        Attempt attempt = repo.attempt("work", TWO_COMMITS + "; echo built > build.log; echo K=1 > .env");
        Dir worktree = repo.worktree(attempt);
        checkout.commit("later", "later\n");
        checkout.write("sub/numbers.txt", "the user's edit\n");
        List<String> before = List.of(state(checkout), state(worktree));
        promote(attempt, strategy);
        String promoted = state(checkout);

        assertThat(undo().summary()).isEqualTo("undo: promote work to main");

        assertThat(List.of(state(checkout), state(worktree))).isEqualTo(before);
        assertThat(worktree.read("build.log") + worktree.read(".env")).isEqualTo("built\nK=1\n");
        assertUnchanged(attempt);
        assertThat(repo.reload(attempt).resultPromotionRef()).isNull();
        assertRefused(ErrorCode.WRONG_STATE, () -> undo(1), "already been undone", "ait undo 2");
        assertThat(repo.services().reader.timeline(attempt.id()))
                .extracting(TimelineEntry::kind)
                .containsSubsequence("promoted", "undone");

        assertThat(undo().summary()).isEqualTo("promote work to main");

        assertThat(state(checkout)).isEqualTo(promoted);
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(status(attempt)).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(originOfFirstLine("b")).isEqualTo(Blame.Origin.AGENT);
        assertThat(history()).extracting(HistoryEntry::undoneBy).containsExactly(null, 3L, null);
    }

    @Test
    void undoDeletesABranchThatThePromotionCreatedAndRedoRestoresIt() {
        Attempt attempt = repo.attempt("work", "touch a");
        promoteTo(attempt, "feature");

        undo();
        assertThat(checkout.git("branch", "--list", "feature")).isEmpty();

        undo();
        assertThat(checkout.git("rev-parse", "feature")).isEqualTo(attempt.headOid());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "printf '#!/bin/sh\\nexit 1' > .git/hooks/post-checkout; chmod +x .git/hooks/post-checkout",
                "touch .git/refs/heads/main.lock"
            })
    void anUndoThatFailsChangesNothing(String obstacle) {
        Attempt attempt = repo.attempt("work", "touch work");
        repo.promote(attempt);
        String promoted = state(checkout);
        checkout.sh(obstacle);

        assertThat(catchThrowableOfType(AitException.class, this::undo).hints()).contains("nothing was undone");

        assertThat(state(checkout)).isEqualTo(promoted);
        assertThat(status(attempt)).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(history()).hasSize(1);
        checkout.sh("rm -f .git/hooks/post-checkout .git/refs/heads/main.lock");
        undo();
        assertUnchanged(attempt);
    }

    @Test
    void aRedoThatFailsAtItsLastStepTakesTheBranchBack() {
        Attempt attempt = repo.attempt("work", "touch work");
        repo.promote(attempt);
        undo();
        String undone = state(checkout);
        checkout.git("worktree", "lock", attempt.workspaceRef());

        assertRefused(ErrorCode.BUSY, this::undo, "is locked", "nothing was undone");

        assertThat(state(checkout)).isEqualTo(undone);
        assertUnchanged(attempt);
    }

    @Test
    void anUndoThatWaitsForAnotherSaysSoAndChangesNothingOnceItsCallerHasLeft() {
        repo.promote(repo.attempt("work", "touch work"));

        try (HeldLocks other = repo.services().repo.lockUndo(repo.caller())) {
            AsyncResult<HistoryEntry> waiting = AsyncResult.start(this::undo);
            assertThat(Pause.until(
                            () -> repo.user.progress.contains("waiting for another undo"), Duration.ofMinutes(1)))
                    .isTrue();
            repo.user.left = true;
            assertRefused(ErrorCode.BUSY, waiting::get, "interrupted");
        }

        assertThat(checkout.has("work")).isTrue();
    }

    @Test
    void promotionsToOneBranchAreUndoneNewestFirst() {
        repo.promote(repo.attempt("one", "touch one"));
        repo.promote(repo.attempt("two", "touch two"));
        assertRefused(ErrorCode.WRONG_STATE, () -> undo(1), "main has moved on", "ait undo 2", "git revert");

        undo(2);

        assertThat(checkout.git("ls-files").lines()).contains("one").doesNotContain("two");
    }

    @Test
    void refusesUntilAnAttemptThatBuildsOnThePromotionIsDiscarded() {
        Attempt promoted = repo.promote(repo.attempt("one", "touch one"));
        Attempt dependent = repo.attempt("two", "touch two");
        assertRefused(ErrorCode.WRONG_STATE, this::undo, "these attempts build on it: two");
        assertThat(checkout.head()).isEqualTo(promoted.headOid());

        discard(dependent);
        undo(1);

        assertThat(checkout.head()).isEqualTo(promoted.baseRefOid());
    }

    @Test
    void refusesToOverwriteTheUsersEdit() {
        repo.promote(repo.attempt("work", "touch notes"));
        checkout.write("notes", "mine\n");

        assertRefused(ErrorCode.WOULD_OVERWRITE, this::undo, "would overwrite your files", "notes");

        assertThat(checkout.read("notes")).isEqualTo("mine\n");
    }

    @Test
    void refusesOnceThePromotionIsPushed() {
        Attempt attempt = repo.promote(repo.attempt("work", "touch a"));
        checkout.sh("git init -q --bare ../origin.git; git remote add origin ../origin.git; git push -q origin main");

        assertRefused(ErrorCode.WRONG_STATE, this::undo, "pushed to origin/main", "git revert");

        assertThat(checkout.head()).isEqualTo(attempt.headOid());
    }

    @Test
    void refusesOnceTheAttemptHasNewWork() {
        Attempt attempt = repo.attempt("work", "touch a");
        checkout.commit("later", "later\n");
        rebase(attempt);
        repo.worktree(attempt).write("more", "more\n");

        assertRefused(ErrorCode.WRONG_STATE, this::undo, "work has changed since");

        assertThat(repo.worktree(attempt).read("more")).isEqualTo("more\n");
    }

    @Test
    void saysWhenThereIsNoSuchOperation() {
        assertRefused(ErrorCode.NOT_FOUND, this::undo, "there is nothing to undo");
        assertRefused(ErrorCode.NOT_FOUND, () -> undo(99), "there is no operation '99'");
    }

    private void undo(int number) {
        repo.services().undoer.undo(repo.caller(), String.valueOf(number));
    }
}
