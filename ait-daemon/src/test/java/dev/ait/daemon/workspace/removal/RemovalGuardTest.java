package dev.ait.daemon.workspace.removal;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RemovalGuardTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void everyKindOfWorkSurvivesADiscardAndGarbageCollection() {
        Attempt attempt = repo.attempt("mess", "echo on-branch > branch.txt");
        repo.worktree(attempt).sh("""
                git checkout -q --detach HEAD~; echo detached > detached.txt; git add .; git commit -qm Detached
                echo staged > hello.txt; git add hello.txt; echo edited > hello.txt
                echo untracked > notes.txt; echo A=1 > .env""");

        Attempt discarded = discard(attempt);
        repo.checkout.sh("git reflog expire --expire=now --all; git gc -q --prune=now");

        assertThat(discarded.verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(repo.checkout.git("worktree", "list")).hasLineCount(1);
        assertThat(repo.checkout.git("log", "-p", "-m", discarded.backupRef()))
                .contains("+on-branch", "+detached", "+staged", "+edited", "+untracked", "+A=1");
        assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt), "has been discarded");
    }

    @Test
    void ignoredFilesGoToTheTrashAndLinksAreNotFollowed() {
        repo.checkout.commit(".gitignore", "build/\nlinked\n");
        Path users = repo.checkout.write("build/precious", "the user's\n");
        Attempt attempt = repo.attempt(
                "mess", "touch a; mkdir build; echo ignored > build/out; ln -s %s linked".formatted(users.getParent()));

        assertThat(Path.of(discard(attempt).trashPath(), "build/out")).hasContent("ignored");
        assertThat(users).hasContent("the user's");
    }

    @Test
    void aLockedWorktreeIsNotRemoved() {
        Attempt attempt = withUncommittedWork();
        repo.checkout.git("worktree", "lock", attempt.workspaceRef());

        assertRefused(ErrorCode.BUSY, () -> discard(attempt), "locked");

        assertUnchanged(attempt);
    }

    @Test
    void aWorktreeWithADamagedIndexIsNotRemoved() {
        Attempt attempt = withUncommittedWork();
        repo.worktree(attempt).sh("echo damaged > $(git rev-parse --git-dir)/index");

        assertRefused(ErrorCode.GIT_FAILED, () -> discard(attempt), "index");

        assertUnchanged(attempt);
    }

    @Test
    void aFailingPreRemoveHookStopsTheRemoval() {
        Attempt attempt = withUncommittedWork();
        repo.configure("[hooks]\npre_remove = ['false']");

        assertRefused(ErrorCode.CHECK_FAILED, () -> discard(attempt), "pre_remove");

        assertUnchanged(attempt);
    }

    private Attempt discard(Attempt attempt) {
        repo.services().discarder.discard(repo.caller(), attempt.id());
        return repo.reload(attempt);
    }

    private Attempt withUncommittedWork() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.worktree(attempt).write("draft", "draft\n");
        repo.checkout.write("hello.txt", "the user's edit\n");
        return attempt;
    }

    private void assertUnchanged(Attempt attempt) {
        assertThat(repo.worktree(attempt).read("draft")).isEqualTo("draft\n");
        assertThat(repo.checkout.git("status", "--porcelain")).isEqualTo("M hello.txt");
        assertThat(repo.reload(attempt).verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
    }
}
