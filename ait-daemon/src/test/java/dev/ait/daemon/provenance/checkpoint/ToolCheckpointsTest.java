package dev.ait.daemon.provenance.checkpoint;

import static dev.ait.daemon.provenance.Blames.attributed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Blame;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ToolCheckpointsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void whatAPersonSavesDuringATurnIsNotTheAgents() {
        TestRun agent = repo.agent("busy").prompt("Go").edit("a.txt", "edited\n");
        agent.dir().write("b.txt", "between two calls\n");
        agent.call("Bash", Map.of("command", "make test"), () -> agent.dir().sh("echo 'during the tests' >> b.txt"));
        agent.call(
                "Bash",
                Map.of("command", "echo appended >> a.txt; npm test"),
                () -> agent.dir().sh("echo appended >> a.txt; echo beside >> a.txt"));
        agent.call("Bash", Map.of("command", "./generate"), () -> agent.dir().write("c.txt", "generated\n"));

        repo.promote(agent.stop().finish());

        assertThat(attributed(repo, "a.txt")).containsExactly("edited: agent tool Edit", "appended: agent tool Bash");
        assertThat(attributed(repo, "b.txt")).isEmpty();
        assertThat(attributed(repo, "c.txt")).containsExactly("generated: agent attempt Bash");
    }

    @Test
    void anAgentThatOnlyReadHasWrittenNothing() {
        TestRun agent = repo.agent("read").prompt("Explain");
        agent.hook("PostToolUse", Map.of("tool_name", "Read", "tool_input", Map.of("file_path", "hello.txt")));
        agent.dir().write("hello.txt", "mine\n");

        assertThat(attributed(repo, agent.stop().dir(), "hello.txt")).isEmpty();
    }

    @Test
    void nothingIsAPersonsWhileACommandMayBeWritingInTheBackground() {
        TestRun agent = repo.agent("watch")
                .prompt("Go")
                .call("Bash", Map.of("command", "generate > named.txt", "run_in_background", true), () -> {})
                .stop();
        agent.dir().sh("echo named > named.txt; echo other > other.txt");

        repo.promote(agent.prompt("More").stop().finish());

        assertThat(attributed(repo, "named.txt")).containsExactly("named: agent attempt Bash");
        assertThat(Blames.of(repo, "named.txt").lines().get(0).prompt()).isEqualTo("Go");
        assertThat(attributed(repo, "other.txt")).isEmpty();
    }

    @Test
    void aLineThatACommitHookChangesStaysTheAgents() {
        repo.checkout.script(".git/hooks/pre-commit", "echo 'say(\"hi\")' > a.py; git add a.py");

        repo.promote(
                repo.agent("say").prompt("Go").edit("a.py", "say 'hi'\n").stop().finish());

        assertThat(attributed(repo, "a.py")).containsExactly("say(\"hi\"): agent attempt Edit");
    }

    @Test
    void textThatGitBringsInKeepsItsAuthor() {
        repo.agent("other")
                .edit("theirs.txt", "written in another attempt\nin two lines\n")
                .finish();
        repo.checkout.sh("echo stashed >> hello.txt; git stash -q");

        repo.promote(repo.agent("take")
                .prompt("Go")
                .shell("git checkout ait/other -- theirs.txt")
                .shell("git stash pop -q && echo appended >> hello.txt")
                .stop()
                .finish());

        assertThat(attributed(repo, "hello.txt")).containsExactly("appended: agent tool Bash");
        assertThat(Blames.of(repo, "theirs.txt").lines())
                .extracting(Blame.Line::attemptName)
                .containsOnly("other");
    }
}
