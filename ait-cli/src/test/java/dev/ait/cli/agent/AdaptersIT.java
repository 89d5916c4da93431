package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.FakeAgents;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What adapters share, shown with stand-ins. */
class AdaptersIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void cursorsHooksBecomeEvidence() {
        Shell cursor = FakeAgents.cursor(box).with("DO", """
                send postToolUse '"tool_name":"Read","tool_input":{"file_path":"numbers.txt"}'
                write "$PWD/new.txt" new
                send postToolUse '"tool_name":"Shell","tool_input":{"command":"make"},"tool_output":"{\\"exitCode\\":2}"'
                send postToolUseFailure '"tool_name":"Grep","tool_input":{"pattern":"needle"}'
                for twice in 1 2; do
                    send stop '"generation_id":"turn","input_tokens":140,"cache_read_tokens":40,"output_tokens":20'
                done""");

        cursor.in("sub").run("cursor-agent", "-p", "-w", "side", "Count on").ok();

        AttemptDetail detail = repo.show("side");
        assertThat(FakeAgents.lastCall(box)).endsWith("-p", "Count on").doesNotContain("-w");
        assertThat(detail.attempt().agentModel()).isEqualTo("composer");
        assertThat(detail.evidenceSummary().prompts()).containsExactly("Count on");
        assertThat(detail.files(FileKind.READ)).containsExactly("sub/numbers.txt");
        assertThat(detail.files(FileKind.TOUCHED)).containsExactly("sub/new.txt");
        AgentScenes.assertReplies(detail, 1);
        assertThat(repo.ait("attempt", "log").text())
                .containsSubsequence("Count on", "Read", "Write", "Shell (failed)", "Grep (failed)", "Finished.");
    }

    @Test
    void aDirectoryOnTheCommandLineIsIsolatedOrRefused() {
        for (String agent : List.of("codex", "opencode", "aider")) {
            box.outside().script("bin/" + agent, "printf '%s\\n' \"$PWD\" \"$@\" >\"$HOME/call\"");
        }
        Shell agents = FakeAgents.cursor(box);
        String other = box.newRepository("other").dir().toString();
        String worktrees = box.root().resolve("repo.ait/worktrees") + "/";

        agents.run("codex", "-C" + other).refused("cannot isolate codex", "is not in a checkout of this repository");
        agents.run("opencode", other).refused("cannot isolate opencode");
        agents.run("aider", "--yes", other + "/hello.txt").refused("cannot isolate aider");
        agents.run("opencode", "run", "-s", "ses_older").refused("did not begin in an attempt");
        assertThat(box.home().resolve("call")).doesNotExist();
        assertThat(repo.ait("attempt", "list", "--json").json()).isEmpty();

        agents.in("sub").run("opencode", "..").ok();
        assertThat(FakeAgents.lastCall(box)).containsExactly(worktrees + "opencode/sub", worktrees + "opencode");
        agents.run("cursor-agent", "--workspace=" + repo.dir().resolve("sub")).ok();
        assertThat(FakeAgents.lastCall(box)).endsWith("--workspace", worktrees + "cursor-agent/sub");
        agents.run("codex", "resume", "00000000-0000-0000-0000-000000000000").ok();
        assertThat(FakeAgents.lastCall(box)).containsSequence("resume", "--cd", worktrees + "codex");

        agents.run("codex", "-m", "some", "login").ok();
        assertThat(FakeAgents.lastCall(box)).containsExactly(repo.dir().toString(), "-m", "some", "login");
        box.link("agent", box.bin().resolve("aider"));
        repo.ait("run", "--name", "namesake", "--", "agent", "serve").ok();
        assertThat(FakeAgents.lastCall(box)).containsExactly(worktrees + "namesake", "serve");
    }

    @Test
    void anAgentInTheBackgroundStaysRunningAfterItsLauncherReturns() {
        box.outside().script("bin/claude", "exit 0");
        CommandResult start =
                AgentScenes.wrapped(repo).run("claude", "--bg", "Later").ok();
        Attempt attempt = repo.show("later").attempt();
        assertThat(start.err()).contains("goes on in the background");
        assertThat(attempt.reportedStatus()).isEqualTo(ReportedStatus.RUNNING);
    }

    @Test
    void cursorsHooksPrintJsonThatApprovesNothingEvenOnceAitIsGone() {
        FakeAgents.cursor(box).run("cursor-agent").ok();
        String command = Json.read(repo.read(".git/ait/agents/cursor/plugin/hooks/hooks.json"), JsonNode.class)
                .at("/hooks/stop/0/command")
                .asText();

        CommandResult hook =
                repo.sh(command.replaceFirst("/ait hook", "/removed hook")).ok();

        assertThat(command).contains("/ait hook");
        assertThat(hook.out() + hook.err()).isEqualTo("{}\n");
        String call = "echo '{\"hook_event_name\":\"preToolUse\",\"tool_name\":\"Shell\"}' | { " + command + "; }";
        assertThat(repo.sh(call).ok().out()).isEqualTo("{}\n");
        box.killDaemon();
        assertThat(repo.sh(call).ok().out()).isEqualTo("{}\n");
    }

    @Test
    void aConfiguredAgentGetsItsTaskAsOneArgumentOnceApproved() {
        box.outside().script("bin/mytool", "printf '%s\\n' \"$MODE\" \"$@\" >said.txt; echo working");
        repo.commit(".ait.toml", """
                [agents.mytool]
                command = ["mytool", "--task={task}", "{model}"]
                model = "small"
                flags = ["--fast"]
                env = {MODE = "quiet"}
                """);
        String task = "Fix $(touch pwned) {model} \\1";

        repo.ait("run", "--adapter", "mytool", "--prompt", task).refused("agents.mytool.command");
        repo.ait("config", "approve", "--yes").ok();
        repo.ait("run", "--adapter", "mytool").exits(2);
        repo.ait("run", "--adapter", "mytool", "--name", "job", "--prompt", task)
                .ok();

        AttemptDetail detail = repo.show("job");
        assertThat(detail.attempt().workspace().resolve("said.txt"))
                .hasContent("quiet\n--task=" + task + "\nsmall\n--fast");
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("said.txt");
        assertThat(detail.attempt().agentId()).isEqualTo("mytool:main");
        assertThat(detail.attempt().agentModel()).isEqualTo("small");
        assertThat(detail.evidenceSummary().prompts()).containsExactly(task);
        assertThat(repo.ait("attempt", "logs").text()).isEqualTo("working");

        repo.ait("attempt", "resume", "Once more").ok();
        assertThat(detail.attempt().workspace().resolve("said.txt")).content().contains("--task=Once more");
    }
}
