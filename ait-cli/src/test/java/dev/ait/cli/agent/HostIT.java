package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import dev.ait.schema.result.FileKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Hosts whose command is a plain {@code ait worker}, with a HOME of its own. */
class HostIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final Path there = box.root().resolve("there");

    /** The variables of {@code agent} are the host's login. The returned shell has the agent's network, and none of them. */
    private Shell homeOf(Shell agent, String... agentsFiles) {
        box.outside()
                .sh("mkdir there; cd home; for file in %s; do mv $file ../there; done"
                        .formatted(String.join(" ", agentsFiles)))
                .ok();
        List<String> command = new ArrayList<>(List.of("env"));
        agent.with("HOME", there.toString()).env().forEach((name, value) -> command.add(name + "=" + value));
        command.addAll(List.of("ait", "worker"));
        box.outside().write("home/.config/ait/config.toml", """
                hosts.box.command = %s
                agents.claude-code.flags = ["--allowedTools=Bash"]
                agents.codex.flags = ["--dangerously-bypass-approvals-and-sandbox"]
                """.formatted(Json.compact(command)));
        return new Shell(box, repo.dir(), repo.env(), agent.prefix());
    }

    @Test
    void claudeCodeIsRecordedAcrossADaemonsDeathAndGoesOnWithItsConversation() {
        Path pause = box.outside()
                .script("pause", "cd %s; touch paused; until [ -e go ]; do sleep 0.1; done".formatted(box.root()));
        OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT.replace("exit 3", pause + "; exit 3"));
        Shell home = homeOf(model.claude(), ".claude.json");

        RunningProcess run = home.start(
                "ait",
                "run",
                "--host",
                "box",
                "--name",
                "job",
                "--adapter",
                "claude-code",
                "--prompt",
                AgentScenes.GREET);
        Await.file(box.root().resolve("paused"));
        assertThat(repo.ait("list").text()).containsPattern("job +working +box");
        box.killDaemon();
        box.outside().write("go", "");
        run.finish().ok();

        assertThat(AgentScenes.assertGreeted(repo, "job", "claude").host()).isEqualTo("box");
        home.ait("resume", "job", AgentScenes.ADD).ok();
        AgentScenes.assertWentOn(repo, model, "job");
        repo.ait("promote", "job").ok();
        AgentScenes.assertPinned(repo);
        assertThat(there.resolve(".claude/projects")).isNotEmptyDirectory();
        assertThat(box.home().resolve(".claude")).doesNotExist();
    }

    @Test
    @Extended
    void codexIsRecorded() {
        Shell home = homeOf(new OfflineModel(box, AgentScenes.SCRIPT).codex(), ".codex");

        home.ait("run", "--host", "box", "--name", "job", "--adapter", "codex", "--prompt", AgentScenes.GREET)
                .ok();

        AgentScenes.assertGreeted(repo, "job", "gpt-6-sol");
        repo.ait("promote", "job").ok();
        AgentScenes.assertPinned(repo);
    }

    @Test
    @Extended
    void aidersHistoryComesBack() {
        Shell home = homeOf(new OfflineModel(box, AgentScenes.SCRIPT).aider(), ".aider.conf.yml");

        home.ait(
                        "run",
                        "--host",
                        "box",
                        "--name",
                        "job",
                        "--",
                        "aider",
                        "--yes-always",
                        "-m",
                        AgentScenes.GREET,
                        "hello.txt")
                .ok();

        assertThat(repo.show("job").files(FileKind.TOUCHED)).containsExactly("hello.txt");
        assertThat(repo.show("job").evidenceSummary().outputTokens()).isPositive();
    }

    @Test
    void aSwarmOutlivesItsDaemonAndAKillFetchesTheLastChanges() {
        Disk.createDirectories(there);
        ScriptedAgents agents = new ScriptedAgents(box)
                .add("fixer", """
                        case $1 in
                        stuck*) echo late > late.txt; echo $$ > "$BOX/stuck"; await never ;;
                        *) [ -e work.txt ] || { echo $$ > "$BOX/working"; await go; }; echo "$HOME" >> work.txt ;;
                        esac""")
                .configure(
                        "[hosts.box]\ncommand = ['env', 'HOME=%s', 'ait', 'worker']\nslots = 2\nsilence_seconds = 600"
                                .formatted(there));
        repo.ait(
                        "swarm",
                        "run",
                        "--detach",
                        "--host",
                        "box",
                        "--agent",
                        "fixer",
                        "--tasks",
                        agents.plan("good: work", "bad: stuck"),
                        "--check",
                        "[ $(grep -cx \"$HOME\" work.txt) = 2 ]",
                        "--auto-merge")
                .ok();
        agents.process("working");
        ProcessHandle stuck = agents.process("stuck");

        box.killDaemon();
        String bad = ScriptedAgents.subtask(agents.status(), "bad").attemptId();
        repo.ait("attempt", "kill", bad).ok();
        box.outside().write("go", "");

        Await.end(stuck);
        assertThat(repo.show(bad).attempt().workspace().resolve("late.txt")).hasContent("late");
        Await.until("the swarm's end", () -> agents.status().state().hasEnded());
        assertThat(ScriptedAgents.states(agents.status())).containsExactly("good merged", "bad stopped");
        assertThat(repo.read("work.txt").lines()).containsExactly(there.toString(), there.toString());
    }
}
