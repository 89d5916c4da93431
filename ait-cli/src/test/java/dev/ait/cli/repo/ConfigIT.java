package dev.ait.cli.repo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.ConfigImport;
import dev.ait.schema.result.ConfigView;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ConfigIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void showSaysWhereEachValueComesFromAndWhatIsWrong() {
        repo.ait("config", "init", "--user").ok();
        repo.ait("config", "init").ok();
        repo.ait("config", "init").refused("exists already");
        assertThat(repo.ait("config", "show", "--json").as(ConfigView.class).settings())
                .allMatch(entry -> entry.scope().equals("default"));

        box.outside().write("xdg/ait/config.toml", "[promote]\nstrategy = 'merge'\nstage = 'none'\n");
        repo.write(".ait.toml", "[promote]\n\nstrategy = 'squash'\n[hooks]\npre-merge = 'x'\n");
        CommandResult shown = repo.with("XDG_CONFIG_HOME", box.root() + "/xdg").ait("config", "show", "promote");
        assertThat(shown.text())
                .isEqualTo(
                        "promote.strategy = \"squash\"  # .ait.toml:3\npromote.stage = \"none\"  # %s/xdg/ait/config.toml:3\npromote.require = []  # default",
                        box.root());
        assertThat(shown.err()).contains(".ait.toml:5: unknown key 'hooks.pre-merge'; did you mean 'hooks.pre_merge'?");

        repo.write(".ait.toml", "\n[promote\n");
        repo.ait("config", "show").refused(".ait.toml:2: this is not valid TOML");
    }

    @Test
    void jsonHasEachValueInItsOwnTypeAndNoSecret() {
        box.outside()
                .write(
                        "home/.config/ait/config.toml",
                        "[hooks]\npost_create = ['make']\npre_merge = ['API_TOKEN=hunter2hunter2 make']\n");

        Map<String, ConfigView.Entry> settings =
                repo.ait("config", "show", "--json").ok().as(ConfigView.class).settings().stream()
                        .collect(Collectors.toMap(ConfigView.Entry::key, entry -> entry));

        assertThat(Stream.of("promote.strategy", "worktree.spares", "hooks.post_create", "hooks.pre_merge")
                        .map(key -> settings.get(key).value()))
                .containsExactly("rebase", 1, List.of("make"), null);
        assertThat(settings.get("hooks.pre_merge").toml()).isEqualTo("[\"API_TOKEN=[REDACTED] make\"]");
    }

    @Test
    void aProjectsCommandRunsOnlyAsItWasApproved() {
        repo.commit(".ait.toml", "hooks.post_create = ['echo one >> ~/ran']\n");
        Path ran = box.home().resolve("ran");
        repo.ait("switch", "-c", "a").refused("echo one", "ait config approve");
        assertThat(repo.ait("config", "show", "hooks.post_create").text()).endsWith("not approved");
        repo.ait("config", "approve").ok();
        repo.ait("switch", "-c", "a").ok();

        repo.commit(".ait.toml", "hooks.post_create = ['echo two >> ~/ran']\n");
        Tmux terminal = new Tmux(repo)
                .enter("ait switch -c b")
                .await("echo two")
                .await("[y/N]")
                .enter("")
                .await("not approved");
        assertThat(ran).hasContent("one");
        terminal.enter("ait config approve").enter("y").await("Approved:");
        repo.ait("switch", "-c", "b").ok();
        assertThat(ran).hasContent("one\ntwo");

        repo.ait("config", "approve", "--revoke").ok();
        repo.ait("switch", "-c", "c").refused("not approved");
    }

    @Test
    void importWritesOnlyWithoutDryRun() {
        repo.ait("config", "import").refused("nothing to import");
        repo.write(".stint.json", "{\"main_branch_policy\": \"block\", \"force_cleanup\": \"fail\"}");

        assertThat(repo.ait("config", "import", "--dry-run", "--json")
                        .as(ConfigImport.class)
                        .written())
                .isFalse();
        assertThat(repo.has(".ait.toml")).isFalse();

        assertThat(repo.ait("config", "import", "--json").as(ConfigImport.class).skipped())
                .map(ConfigImport.Skipped::key)
                .containsExactly("force_cleanup");
        assertThat(repo.ait("config", "show").text()).contains("main_branch_policy = \"block\"");
    }
}
