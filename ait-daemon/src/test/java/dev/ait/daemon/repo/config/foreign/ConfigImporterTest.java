package dev.ait.daemon.repo.config.foreign;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.config.ConfigFile;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.ConfigImport;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigImporterTest {
    @TempDir
    Path root;

    @Test
    void translatesEachToolsSettings() {
        writeForeignFiles();

        importAll();

        assertThat(new ConfigFile(
                                target(),
                                Setting.Scope.PROJECT,
                                Disk.read(target()).orElseThrow())
                        .settings()
                        .values())
                .map(setting -> setting.name() + " = " + setting.text())
                .contains(
                        "main_branch_policy = \"block\"",
                        "worktree.copy_files = [\".env\"]",
                        "hooks.pre_merge = [\"make test\", \"make lint\"]",
                        "hooks.post_start = [%s]"
                                .formatted(
                                        Json.compact(
                                                "serve --port \"$AIT_PORT\" 'on '\"$AIT_BRANCH\"'' \"in ${AIT_WORKSPACE_REF}\"")),
                        "swarm.max_agents = 3",
                        "roles.tester.agent = \"claude-code\"",
                        "planner.provider = \"ollama\"",
                        "agents.claude-code.model = \"sonnet\"",
                        "agents.mytool.command = [\"mytool\", \"run\", \"--title\", \"a b\", \"{task}\"]",
                        "agents.mytool.env = { MODE = \"fast\" }");
    }

    @Test
    void namesWhatItSkips() {
        writeForeignFiles();
        write(".ait.toml", "promote.strategy = 'merge'\n");

        assertThat(importAll().skipped())
                .map(ConfigImport.Skipped::key)
                .containsExactly(
                        "pre-merge.odd",
                        "general.merge_strategy",
                        "shared_dirs",
                        "force_cleanup",
                        "custom_agents.mytool.env.API_KEY");
    }

    @Test
    void keepsTheFilesSettingsCommentsAndEncoding() throws IOException {
        writeForeignFiles();
        Files.writeString(
                target(),
                "\ufeff# Café rules\r\n[promote]\r\nstrategy = 'merge' # agreed\r\n",
                StandardCharsets.UTF_16LE);

        importAll();

        assertThat(Files.readString(target(), StandardCharsets.UTF_16LE))
                .startsWith("\ufeff")
                .contains("# Café rules\r\n", "strategy = 'merge' # agreed\r\n", "max_agents = 3\r\n");
    }

    @Test
    void aSecondImportWritesNothing() {
        writeForeignFiles();

        assertThat(importAll().written()).isTrue();
        assertThat(importAll().written()).isFalse();
    }

    @Test
    void oneBrokenFileStopsTheWholeImport() {
        writeForeignFiles();
        write("swarm.yml", "a: 1\nb: [\n");

        assertRefused(ErrorCode.INVALID_INPUT, this::importAll, "swarm.yml:", "not valid YAML");

        assertThat(target()).doesNotExist();
    }

    @Test
    void aTableInPlaceOfAnAgentsNameIsCarriedOrNamed() {
        write("swarm.yml", """
                default_agent: [aider]
                agents:
                  claudecode: {model: opus, colour: red}
                  tester: {agent: codex, model: small}
                  coder: {command: "mytool {task}"}
                  architect: {model: large}
                  writer:
                """);

        ConfigImport result = importAll();

        assertThat(result.carried())
                .map(carried -> carried.key() + " = " + carried.value())
                .containsExactly(
                        "agents.claude-code.model = \"opus\"",
                        "roles.tester.agent = \"codex\"",
                        "agents.coder.command = [\"mytool\", \"{task}\"]",
                        "roles.coder.agent = \"coder\"");
        assertThat(result.skipped())
                .map(ConfigImport.Skipped::key)
                .containsExactly(
                        "default_agent",
                        "agents.claudecode.colour",
                        "agents.tester.model",
                        "agents.architect.model",
                        "agents.writer");
    }

    private ConfigImport importAll() {
        return ConfigImporter.run(target(), List.of(), false);
    }

    private Path target() {
        return root.resolve(".ait.toml");
    }

    private void writeForeignFiles() {
        write(".config/wt.toml", """
                post-start = "serve --port {{ branch | hash_port }} 'on {{branch}}' \\"in {{ worktree }}\\""
                [pre-merge]
                test = "make test"
                lint = "make lint"
                odd = "echo {{ commit }}"
                """);
        write(".agent-worktree.toml", "[general]\nmerge_strategy = 'squash'\ncopy_files = ['.env']\n");
        write(
                ".stint.json",
                "\ufeff{\"shared_dirs\": [\"../out\"], \"main_branch_policy\": \"block\", \"force_cleanup\": \"fail\"}");
        write("swarm.yml", """
                max_agents: 3
                agents: {tester: claudecode}
                splitter: {provider: ollama}
                agent_config:
                  claudecode: {model: sonnet}
                custom_agents:
                  mytool:
                    command: "mytool run --title 'a b' {task}"
                    env: {MODE: fast, API_KEY: "{MY_KEY}"}
                """);
    }

    private void write(String file, String text) {
        Disk.publish(root.resolve(file), text, "rw-r--r--");
    }
}
