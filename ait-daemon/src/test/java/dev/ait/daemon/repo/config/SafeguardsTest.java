package dev.ait.daemon.repo.config;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SafeguardsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aProjectSwitchesTheUsersCheckOffOnlyWithApproval() {
        repo.configure("hooks.pre_merge = 'false'");
        repo.checkout.commit(".ait.toml", "hooks.pre_merge = []\n");
        Attempt attempt = repo.attempt("work", "touch work");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt));
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("hooks.pre_merge would replace your own"));

        ConfigReport.approve(repo.services().repo.layout(), repo.caller(), false);
        assertThat(repo.promote(attempt).verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
    }

    @Test
    void aProjectsFilesToCopyAreAddedToTheUsers() {
        repo.configure("worktree.copy_files = ['.env']");
        repo.checkout.commit(".ait.toml", "worktree.copy_files = ['theirs']\n");
        repo.checkout.sh("touch .env theirs");

        Dir worktree = repo.worktree(repo.attempt("work", "touch work"));

        assertThat(worktree.git("ls-files", "--others")).isEqualTo(".env\ntheirs");
    }

    @Test
    void aProjectCannotOpenACheckoutThatTheUserProtects() {
        repo.configure("main_branch_policy = 'block'");
        repo.checkout.write(".ait.toml", "main_branch_policy = 'allow'\n");

        assertThat(Config.load(repo.services().repo.layout(), repo.caller()).value(ConfigKeys.MAIN_BRANCH_POLICY))
                .isEqualTo("block");
    }
}
