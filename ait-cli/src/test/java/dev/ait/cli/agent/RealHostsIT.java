package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Hosts;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import dev.ait.schema.result.Check;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code --host} through the real OpenSSH and the real Slurm. */
class RealHostsIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final ScriptedAgents agents = new ScriptedAgents(box);

    private Hosts start(Hosts.Transport transport, String settings) {
        Stream.of("one", "two").forEach(host -> agents.configure(transport.settings(host) + settings));
        return new Hosts(box, transport);
    }

    /** Through srun, because that would pass every variable on. */
    @Test
    void claudeCodeWorksWithTheHostsLoginAndBlameAtHomeHasItsPrompt() {
        Hosts hosts = start(Hosts.Transport.SRUN, "");
        OfflineModel model = hosts.installClaude(
                "two",
                AgentScenes.SCRIPT.replace(
                        "exit 3", "echo on-$(hostname) sees-$(ls " + box.repo().dir() + " 2>/dev/null)-; env; exit 3"));
        agents.configure("[agents.claude-code]\nflags = ['--allowedTools=Bash']");
        Shell repo = hosts.repo().with("ANTHROPIC_API_KEY", "dummy-key-of-home").with("GH_TOKEN", "dummy-key-of-home");

        repo.ait("run", "--host=one,two", "--name=job", "--adapter=claude-code", "--prompt", AgentScenes.GREET)
                .ok();

        assertThat(model.requests())
                .contains("on-two sees--", "ANTHROPIC_BASE_URL")
                .doesNotContain("dummy-key-of-home");
        assertThat(AgentScenes.assertGreeted(repo, "job", "claude").host()).isEqualTo("two");
        repo.ait("promote", "job").ok();
        AgentScenes.assertPinned(repo);
    }

    @Test
    void aSwarmUsesBothHostsAndIsCheckedThere() {
        agents.configure(Hosts.Transport.SSH.settings("one") + Hosts.Transport.SRUN.settings("two"));
        Shell repo = new Hosts(box, Hosts.Transport.SRUN).repo();
        agents.configure("[agents.plain]\ncommand = ['sh', '-c', %s, 'plain', '{task}']"
                .formatted(Json.compact(ScriptedAgents.OBEDIENT)));
        String plan = agents.plan("a: hostname > a", "b: hostname > b");

        repo.ait(
                        "swarm",
                        "run",
                        "--host=one,two",
                        "--tasks",
                        plan,
                        "--agent=plain",
                        "--auto-merge",
                        "--check=test $(hostname) != home && test ! -e " + repo.dir())
                .ok();

        assertThat(List.of(repo.read("a"), repo.read("b"))).containsExactlyInAnyOrder("one\n", "two\n");
        assertThat(repo.show(ScriptedAgents.subtask(agents.status(), "a").attemptId())
                        .checks())
                .isNotEmpty()
                .allMatch(Check::passed);
    }

    @ParameterizedTest
    @EnumSource
    void aHostThatIsCutOffEndsItsAgentAndTheOtherGoesOnFromTheLastCheckpoint(Hosts.Transport transport) {
        Hosts hosts = start(transport, "silence_seconds = 8");
        Shell repo = hosts.repo();
        RunningProcess run = repo.start(
                "ait",
                "run",
                "--host=one,two",
                "--name=job",
                "--format=text",
                "--",
                "sh",
                "-c",
                "[ -e first.txt ] || { hostname > first.txt; sleep 987; }; hostname > second.txt");
        Await.until(
                () -> "the first file to come home: " + run.err(),
                () -> box.outside().has("repo.ait/worktrees/job/first.txt")
                        && !hosts.processes("one", "987").isEmpty());

        hosts.cutOff("one");

        assertThat(run.finish().ok().err()).contains("the host one was silent", "from the last checkpoint");
        assertThat(repo.git("show", "ait/job:first.txt", "ait/job:second.txt").lines())
                .containsExactly("one", "two");
        Await.until("the end of the agent", () -> hosts.processes("one", "987").isEmpty());
    }

    @Test
    void aHostThatCannotBeUsedIsExplainedByARunAndByDoctor() {
        Hosts hosts = start(Hosts.Transport.SRUN, "");
        agents.configure("""
                [hosts.absent]
                command = ['ssh', '10.0.0.99', 'ait', 'worker']
                [hosts.bare]
                command = ['ssh', 'two', 'ait', 'worker']
                [hosts.queue]
                command = ['srun', '--partition=none', 'ait', 'worker']""");
        Disk.delete(hosts.files("two").dir().resolve("bin/ait"));
        Shell repo = hosts.repo();

        CommandResult run = repo.ait("run", "--host=absent,bare,queue", "--format=text", "--", "true");
        CommandResult doctor = repo.ait("doctor");

        assertThat(List.of(run.status(), doctor.status())).doesNotContain(0);
        assertThat(List.of(run.err(), doctor.out()))
                .allSatisfy(
                        said -> assertThat(said).contains("No route to host", "ait: not found", "Invalid partition"));
        assertThat(doctor.out()).contains("one has 1 slot");
    }
}
