package dev.ait.cli.swarm;

import static dev.ait.cli.support.ScriptedAgents.subtask;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MergeQueueIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final ScriptedAgents agents = new ScriptedAgents(box);

    @Test
    void conflictsAndFailuresGoBackToTheAgentForABoundedNumberOfRounds() {
        agents.add("fixer", """
                case $1 in
                  *hopeless*conflicts*) echo try >> $BOX/tries ;;
                  *conflicts*) printf 'one\\ntwo\\n' > hello.txt ;;
                  *'lands before'*'> found a bug'*) rm bug ;;
                  *) %s ;;
                esac""".formatted(ScriptedAgents.OBEDIENT)).configure("[promote]\nstrategy = \"squash\"");
        String start = repo.head();
        String plan = agents.plan(
                "a: echo one > hello.txt", "b: echo two > hello.txt", "c: touch bug c", "d: echo hopeless > hello.txt");
        Swarm swarm = repo.ait(
                        "swarm",
                        "run",
                        "--tasks",
                        plan,
                        "--agent",
                        "fixer",
                        "--check",
                        "! { test -e bug && echo found a bug; }",
                        "--json")
                .exits(1)
                .as(Swarm.class);

        SwarmMerge merge = repo.ait("swarm", "merge", "--on-conflict", "agent", "--json")
                .exits(1)
                .as(SwarmMerge.class);

        assertThat(merge.entries())
                .extracting(entry -> entry.state().text())
                .containsExactly("landed", "landed", "landed", "conflict");
        assertThat(repo.read("hello.txt")).isEqualTo("one\ntwo\n");
        assertThat(repo.git("diff", "--name-only", start, "main").lines()).containsExactly("c", "hello.txt");
        assertThat(box.outside().read("tries")).isEqualTo("try\ntry\n");
        assertThat(repo.show(subtask(swarm, "d").attemptId()).attempt().headOid())
                .isEqualTo(subtask(swarm, "d").lastCommit());
        repo.ait("undo").ok();
        assertThat(repo.head()).isEqualTo(start);
    }

    @Test
    void autoLandsEachSubtaskAsItFinishes() {
        repo.ait(
                        "swarm",
                        "run",
                        "--tasks",
                        agents.plan("a: touch a", "b<a: await go; touch b"),
                        "--agent",
                        "sh",
                        "--detach")
                .ok();
        RunningProcess merging = repo.start("ait", "swarm", "merge", "--auto");

        Await.file(repo.dir().resolve("a"));
        box.outside().write("go", "");

        assertThat(merging.finish().text()).contains("2 of 2 landed");
        assertThat(repo.git("log", "--format=%s").lines()).containsExactly("await go; touch b", "touch a", "Start");
    }

    @Test
    void atATerminalThePersonEditsThePlanWatchesTheTableAndMendsAConflict() {
        agents.add(
                "planner",
                "echo '{\"subtasks\": [{\"task\": \"echo one > hello.txt\"}, {\"task\": \"await go; echo TYPO > hello.txt\"}]}'");
        Path editor = box.outside().script("editor", "sed s/TYPO/two/ \"$1\" > \"$1.new\" && mv \"$1.new\" \"$1\"");
        Tmux terminal = new Tmux(repo.with("EDITOR", editor.toString()));

        terminal.enter("ait swarm run Greet --planner planner --agent sh")
                .await("[e]dit it")
                .enter("e")
                .await("echo two")
                .enter("r")
                .await("1 working, 1 done");
        box.outside().write("go", "");
        assertThat(terminal.await("to land it").screen())
                .containsOnlyOnce("SUBTASK")
                .contains("2 done");

        terminal.enter("ait swarm merge")
                .await("it conflicts in: hello.txt")
                .enter("m")
                .await("press Enter");
        repo.in(repo.show(subtask(agents.status(), "2").attemptId()).attempt().workspace())
                .write("hello.txt", "mended\n");
        terminal.enter("").await("2 of 2 landed");
        assertThat(repo.read("hello.txt")).isEqualTo("mended\n");
    }
}
