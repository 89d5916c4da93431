package dev.ait.daemon.repo.config;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.support.TestUser;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandApprovalsTest {
    @TempDir
    Path root;

    private final TestUser user = new TestUser();

    @Test
    void aProjectsCommandIsRefusedUntilTheUserAgrees() {
        write(".ait.toml", "hooks.pre_merge = 'make'");

        assertRefused(ErrorCode.NOT_APPROVED, this::require, "hooks.pre_merge = [\"make\"]", "ait config approve");

        assertThat(new CommandApprovals(layout())
                        .pending(Config.load(layout(), caller()).all()))
                .map(Setting::name)
                .containsExactly("hooks.pre_merge");
    }

    @Test
    void theUserIsAskedOnlyOnce() {
        approve("hooks.pre_merge = 'make'");

        assertThat(require()).containsExactly("make");
        assertThat(user.questions).hasSize(1);
    }

    @Test
    void aChangedCommandNeedsANewApproval() {
        approve("hooks.pre_merge = 'make'");

        write(".ait.toml", "hooks.pre_merge = 'make install'");

        assertRefused(ErrorCode.NOT_APPROVED, this::require, "make install");
    }

    @Test
    void anApprovalDoesNotCoverAnotherHook() {
        approve("hooks.post_create = 'make'");

        write(".ait.toml", "hooks.pre_merge = 'make'");

        assertRefused(ErrorCode.NOT_APPROVED, this::require, "hooks.pre_merge");
    }

    @Test
    void revokingForgetsAnApproval() {
        approve("hooks.pre_merge = 'make'");

        new CommandApprovals(layout()).revoke();

        assertRefused(ErrorCode.NOT_APPROVED, this::require, "make");
    }

    @Test
    void theUsersOwnCommandNeedsNoApproval() {
        write("home/.config/ait/config.toml", "hooks.pre_merge = 'make'");

        assertThat(require()).containsExactly("make");
        assertThat(user.questions).isEmpty();
    }

    private void approve(String toml) {
        write(".ait.toml", toml);
        user.agrees = true;
        new CommandApprovals(layout())
                .requireAll(caller(), Config.load(layout(), caller()).all());
        user.agrees = false;
    }

    private List<String> require() {
        return new CommandApprovals(layout())
                .require(caller(), Config.load(layout(), caller()).get(ConfigKeys.PRE_MERGE));
    }

    private RepoLayout layout() {
        return new RepoLayout(root.resolve(".git"), root);
    }

    private Caller caller() {
        return new Caller(root, Map.of("HOME", root.resolve("home").toString()), user);
    }

    private void write(String file, String text) {
        Disk.publish(root.resolve(file), text, "rw-r--r--");
    }
}
