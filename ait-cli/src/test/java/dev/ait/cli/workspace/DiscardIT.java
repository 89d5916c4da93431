package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The guard that every removal passes. */
class DiscardIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void pinsEveryKindOfWorkAndMovesTheRestToTheTrash() {
        repo.commit(".gitignore", "build/\nlinked\n");
        repo.write("build/precious", "the user's\n");
        Attempt attempt = repo.attempt("mess", "echo on-branch > branch.txt");
        Shell worktree = repo.in(attempt.workspace());
        worktree.sh("""
                git checkout -q --detach HEAD~ && echo detached > detached.txt && git add . && git commit -qm Detached
                echo staged > hello.txt; git add hello.txt; echo edited > hello.txt; echo untracked > notes.txt; echo A=1 > .env
                mkdir build; echo ignored > build/out; ln -s ../../../build linked""").ok();

        Attempt discarded =
                repo.ait("attempt", "discard").ok().as(AttemptDetail.class).attempt();

        assertThat(discarded.verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
        repo.sh("git reflog expire --expire=now --all && git gc -q --prune=now").ok();
        assertThat(repo.git("log", "-p", "-m", discarded.backupRef()))
                .contains("+on-branch", "+detached", "+staged", "+edited", "+untracked", "+A=1");
        assertThat(Path.of(discarded.trashPath(), "build/out")).hasContent("ignored");
        assertThat(repo.read("build/precious")).isEqualTo("the user's\n");
        repo.ait("attempt", "promote", "mess").refused("has been discarded");
    }

    @Test
    void aCheckThatCannotRunIsARefusal() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        Shell worktree = repo.in(attempt.workspace());
        worktree.write("draft", "draft\n");
        repo.write("hello.txt", "the user's edit\n");

        repo.git("worktree", "lock", attempt.workspaceRef());
        repo.ait("attempt", "discard").refused("locked");
        repo.git("worktree", "unlock", attempt.workspaceRef());
        worktree.sh("mv .git .git-aside").ok();
        repo.ait("attempt", "discard").refused("no longer a git worktree");
        repo.ait("attempt", "commit").refused("not a git repository");
        worktree.sh("mv .git-aside .git; echo damaged > $(git rev-parse --git-dir)/index")
                .ok();
        repo.ait("attempt", "discard").refused("index");

        assertThat(worktree.read("draft")).isEqualTo("draft\n");
        assertThat(repo.git("status", "--porcelain")).isEqualTo("M hello.txt");
        assertThat(repo.show("work").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
    }

    @Test
    void anAttemptWhoseWorktreeWasDeletedCanStillBeDiscarded() {
        Attempt attempt = repo.attempt("gone", "echo a > a");
        Disk.delete(attempt.workspace());

        Attempt discarded =
                repo.ait("attempt", "discard").ok().as(AttemptDetail.class).attempt();

        assertThat(repo.git("rev-parse", discarded.backupRef())).isEqualTo(attempt.headOid());
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void aDeletedWorktreesUncommittedWorkComesBackFromItsCheckpoint() {
        List<String> names = List.of("promoted", "cleaned", "discarded");
        names.forEach(name -> Disk.delete(
                repo.attempt(name, "echo precious > " + name + "; exit 3").workspace()));

        repo.sh("ait attempt promote promoted && ait attempt discard discarded").ok();
        assertThat(repo.git("show", "refs/ait/backups/discarded:discarded")).isEqualTo("precious");
        repo.sh("ait undo && ait clean").ok();

        assertThat(repo.read("promoted")
                        + repo.read(".ait/worktrees/cleaned/cleaned")
                        + repo.read(".ait/worktrees/discarded/discarded"))
                .isEqualTo("precious\n".repeat(3));
    }
}
