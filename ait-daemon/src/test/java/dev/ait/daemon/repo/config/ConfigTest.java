package dev.ait.daemon.repo.config;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.support.TestUser;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @TempDir
    Path root;

    private final TestUser user = new TestUser();

    @Test
    void theProjectOverridesTheUserWhoOverridesTheDefault() {
        write("home/.config/ait/config.toml", "[promote]\nstrategy = 'merge'\nstage = 'none'\n");
        write(".ait.toml", "promote.strategy = 'squash'\n");

        assertThat(load().value(ConfigKeys.STRATEGY)).isEqualTo("squash");
        assertThat(load().value(ConfigKeys.STAGE)).isEqualTo("none");
        assertThat(load().value(ConfigKeys.SPARES)).isEqualTo(1);
    }

    @Test
    void anEditIsSeenAtOnce() {
        write(".ait.toml", "worktree.spares = 2");
        load();

        write(".ait.toml", "worktree.spares = 3");

        assertThat(load().value(ConfigKeys.SPARES)).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            "\n[promote\n"                        | .ait.toml:2: this is not valid TOML
            "[worktree]\nsubmodules = 'yes'"      | .ait.toml:2: worktree.submodules must be true or false
            worktree.dir = 'a/../../b'            | must stay inside the repository
            worktree.shared_dirs = ['.git/hooks'] | inside the repository
            hooks = 1                             | must be a table
            """)
    void refusesABrokenFile(String text, String message) {
        write(".ait.toml", text);

        assertRefused(ErrorCode.INVALID_INPUT, this::load, message);
    }

    @Test
    void aProjectsPathCannotLeadThroughALink() throws IOException {
        Files.createSymbolicLink(root.resolve("link"), Files.createDirectory(root.resolve("other")));
        write(".ait.toml", "worktree.dir = 'link/trees'");

        assertRefused(ErrorCode.INVALID_INPUT, () -> load().path(ConfigKeys.WORKTREE_DIR), "leads through the link");
    }

    @Test
    void theUsersPathMayBeInTheirHome() {
        write("home/.config/ait/config.toml", "worktree.dir = '~/trees'");

        assertThat(load().path(ConfigKeys.WORKTREE_DIR)).isEqualTo(root.resolve("home/trees"));
    }

    @Test
    void aCommandCannotBeReadWithoutApproval() {
        assertThatThrownBy(() -> load().value(ConfigKeys.PRE_MERGE)).hasMessage("hooks.pre_merge needs approval");
    }

    private Config load() {
        return Config.load(layout(), caller());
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
