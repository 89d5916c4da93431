package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.HistoryEntry;
import org.junit.jupiter.api.Test;

class RebaserTest extends AttemptTestCase {
    @Test
    void movesOnlyTheAttemptsOwnCommitsToAnotherBranch() {
        checkout.git("switch", "-qc", "feature");
        checkout.commit("unfinished.txt", "not for main\n");
        Attempt attempt = repo.attempt("fix", "echo fix > fix.txt");
        checkout.git("switch", "-q", "main");
        assertRefused(
                ErrorCode.WRONG_STATE,
                () -> promoteTo(attempt, "main"),
                "not on main",
                "ait attempt rebase fix --onto main");

        repo.services().rebaser.rebase(repo.caller(), attempt.id(), "main", false);
        repo.promote(attempt);

        assertThat(checkout.git("log", "--format=%s")).isEqualTo("Try fix\nStart");
    }

    @Test
    void refusesToDropWhatAMergeCommitChanged() {
        Attempt attempt = repo.attempt(
                "merged",
                "git switch -qc side; echo s > s; git add s; git commit -qm s; git switch -q -;"
                        + " git merge -q --no-ff --no-commit side; echo only-here > extra; git add extra;"
                        + " git commit -qm m");
        String tip = checkout.commit("later", "later\n");

        assertRefused(ErrorCode.CONFLICT, () -> repo.promote(attempt), "merge commit");

        assertThat(checkout.head()).isEqualTo(tip);
        assertThat(repo.worktree(attempt).read("extra")).isEqualTo("only-here\n");
    }

    @Test
    void aConflictWaitsAcrossARestartUntilItsMarkersAreGone() {
        Attempt attempt = stoppedAtAConflict();
        repo.restart();
        assertRefused(
                ErrorCode.CONFLICT,
                () -> repo.services().rebaser.continueRebase(repo.caller(), attempt.id()),
                "hello.txt");

        repo.worktree(attempt).write("hello.txt", "both\n");
        repo.services().rebaser.continueRebase(repo.caller(), attempt.id());

        assertThat(repo.reload(attempt).baseRefOid()).isEqualTo(checkout.head());
        assertThat(checkout.git("show", "ait/work:hello.txt")).isEqualTo("both");
    }

    @Test
    void anAbortBacksUpThePartlyResolvedFiles() {
        Attempt attempt = stoppedAtAConflict();
        repo.worktree(attempt).write("hello.txt", "half done\n");

        repo.services().rebaser.abort(repo.caller(), attempt.id());

        assertUnchanged(attempt);
        assertThat(checkout.sh("git show $(git for-each-ref --format='%(refname)' refs/ait/backups):hello.txt"))
                .isEqualTo("half done");
    }

    @Test
    void aRebaseThatWasFinishedWithPlainGitCanBePromoted() {
        Attempt attempt = stoppedAtAConflict();
        repo.worktree(attempt).sh("echo both > hello.txt; git add hello.txt; GIT_EDITOR=true git rebase --continue");

        repo.promote(attempt);

        assertThat(checkout.read("hello.txt")).isEqualTo("both\n");
        assertThat(history()).extracting(HistoryEntry::kind).containsExactly("promote", "rebase");
    }

    private Attempt stoppedAtAConflict() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        checkout.commit("hello.txt", "person\n");
        assertRefused(ErrorCode.CONFLICT, () -> rebase(attempt), "hello.txt", "--continue", "--abort");
        return attempt;
    }
}
