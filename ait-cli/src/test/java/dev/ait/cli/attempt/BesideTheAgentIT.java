package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.Swarm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A person with uncommitted changes, beside real agents. */
class BesideTheAgentIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void claudeCodeSeesMyChangesAndItsWorkReachesMeWithoutItsExit() {
        OfflineModel model = new OfflineModel(box, """
                [{"shell": "git diff"}, {"write": "one.txt", "content": "one\\n"}, {"text": "First done."}]""");
        Shell claude = model.claude();
        claude.ait("init").ok();
        repo.write("hello.txt", "my uncommitted line\n");
        Tmux terminal = new Tmux(claude.withFirstOnPath(repo.dir().resolve(".ait/bin")))
                .enter("claude --permission-mode acceptEdits --allowedTools=Bash")
                .await("accept edits on");
        RunningProcess follower = repo.start("ait", "apply", "--follow");

        terminal.type("Add one").await("Add one").press("Enter").await("First done.");

        assertThat(model.requests()).contains("+my uncommitted line");
        Await.until("the applied file", () -> repo.has("one.txt"));
        Await.until("the end of the turn", () -> repo.ait("log").text().contains("First done."));
        repo.ait("promote").ok();
        assertThat(repo.git("show", "main:one.txt")).isEqualTo("one");

        model.script("""
                [{"write": "two.txt", "content": "two\\n"}, {"text": "Second done."}]""");
        terminal.type("Add two").await("Add two").press("Enter").await("Second done.");
        assertThat(repo.ait("diff").text()).contains("+two").doesNotContain("one.txt", "uncommitted");
        terminal.type("!ait promote").await("ait promote").press("Enter").await("its agent goes on");
        terminal.type("/exit").await("/exit").press("Enter").await("stays promoted");

        assertThat(follower.finish().ok().out()).contains("one.txt");
        assertThat(repo.git("log", "--format=%s").lines()).containsExactly("Add two", "Add one", "Start");
        assertThat(repo.git("diff", "--name-only", "HEAD")).isEqualTo("hello.txt");
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void theSummaryDoesNotOfferToPromoteWhatIHaveAppliedAndCommitted() {
        String work = "echo one > one.txt && ait apply && cd \"$0\" && git add one.txt && git commit -qm One";

        String summary = repo.ait(
                        "run",
                        "--name",
                        "one",
                        "--",
                        "sh",
                        "-c",
                        work,
                        repo.dir().toString())
                .ok()
                .err();

        assertThat(summary).contains("one counts as promoted").doesNotContain("ait promote");
    }

    @Test
    void aSwarmSeesMyChangesAndLandsOnlyWhatStandsWithoutThem() {
        ScriptedAgents agents = new ScriptedAgents(box);
        String plan =
                agents.plan("alone: cat draft > copy; git add -A; git commit -qm Copy", "on-top: echo more >> draft");
        repo.write("draft", "mine\n");

        Swarm swarm = repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--carry", "--json")
                .ok()
                .as(Swarm.class);
        assertThat(repo.ait("swarm", "merge", "--dry-run").exits(1).out()).contains("1 of 2 would land");
        assertThat(repo.ait("swarm", "merge").exits(1).out())
                .contains("1 of 2 landed", "builds on your uncommitted changes");

        assertThat(repo.git("show", "main:copy")).isEqualTo("mine");
        assertThat(repo.git("status", "--porcelain")).isEqualTo("?? draft");
        repo.ait("promote", ScriptedAgents.subtask(swarm, "on-top").attemptId(), "--with-mine")
                .ok();
        assertThat(repo.git("show", "main:draft")).isEqualTo("mine\nmore");
        assertThat(repo.git("status", "--porcelain")).isEmpty();
    }
}
