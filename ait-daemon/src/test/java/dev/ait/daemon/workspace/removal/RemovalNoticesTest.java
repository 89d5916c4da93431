package dev.ait.daemon.workspace.removal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

class RemovalNoticesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @Test
    void namesAnEditedCopyAndAnIgnoredFileThatAToolWroteButNoCache() {
        checkout.commit(".gitignore", ".env*\nnotes/\n*.log\n");
        checkout.sh("echo A=1 > .env; echo B=1 > .env.local");
        repo.configure("worktree.copy_files = ['.env*']");
        Attempt attempt = repo.agent("work")
                .shell("echo A=2 > .env; touch build.log work")
                .edit("notes/plan.md", "plan\n")
                .stop()
                .finish();

        String trash = repo.promote(attempt).trashPath();

        assertThat(repo.user.warnings).anyMatch(warning -> warning.endsWith("trash: .env, notes/plan.md"));
        assertThat(repo.user.hints).anyMatch(hint -> hint.endsWith(trash));
        assertThat(Path.of(trash, ".env")).hasContent("A=2");
    }

    @Test
    void saysWhichRefKeepsAHeldBackFileAndHowToDropIt() {
        repo.promote(repo.attempt("work", "touch work; echo KEY > deploy.pem"));

        assertThat(repo.user.warnings).contains("refs/ait/backups/work keeps what was held back: deploy.pem");
        String drop = repo.user.hints.get(repo.user.hints.size() - 1);
        checkout.sh(drop.substring(drop.indexOf("git ")));
        assertThat(checkout.git("log", "--all", "--format=%H", "--", "deploy.pem"))
                .isEmpty();
    }

    @Test
    void warnsOfASharedHookThatNamesTheWorktree() {
        Attempt attempt = repo.attempt("work", "touch work");
        checkout.script(".git/hooks/pre-push", attempt.workspace() + "/node_modules/.bin/lint");

        repo.promote(attempt);

        assertThat(repo.user.warnings).anyMatch(warning -> warning.endsWith("hooks/pre-push"));
    }

    @Test
    void anOrdinaryPromotionWarnsOfNothing() {
        repo.promote(repo.attempt("work", "touch work"));

        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aPromotionKeepsAWorktreeInWhichAProcessIsAtWork() {
        Attempt attempt = repo.attempt("work", "touch work");
        String pid = repo.worktree(attempt).sh("sleep 60 >/dev/null 2>&1 & echo $!");
        repo.onClose(() -> ProcessHandle.of(Long.parseLong(pid)).ifPresent(ProcessHandle::destroy));

        repo.promote(attempt);

        assertThat(checkout.has("work")).isTrue();
        assertThat(attempt.workspace()).isDirectory();
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("(process " + pid + ")"));
    }
}
