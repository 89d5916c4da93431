package dev.ait.daemon.provenance.checkpoint;

import static dev.ait.daemon.provenance.Blames.attributed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.support.Dir;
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

    @Test
    void whatAPersonSavesDuringABuildALookUpOrAnAppendIsNotTheAgents() {
        TestRun agent = repo.agent("busy").prompt("Go");
        Dir dir = agent.dir();
        agent.call("Bash", Map.of("command", "npm run build"), () -> dir.sh("echo mine > a.js; echo built > a.min.js"));
        agent.call("mcp__tracker__get_issue", Map.of(), () -> dir.sh("echo 'also mine' >> a.js"));
        agent.call(
                "Bash",
                Map.of("command", "cat >> a.js <<EOF\nappended\nEOF"),
                () -> dir.sh("echo appended >> a.js; echo beside >> a.js"));
        agent.shell("echo \"today is $((1 + 1))\" >> b.js; echo literal >> b.js")
                .stop();

        assertThat(attributed(repo, dir, "a.js")).containsExactly("appended: agent tool Bash");
        assertThat(attributed(repo, dir, "a.min.js")).containsExactly("built: agent attempt Bash");
        assertThat(attributed(repo, dir, "b.js"))
                .containsExactly("today is 2: agent tool Bash", "literal: agent tool Bash");
    }

    @Test
    void committedTextThatACommandCopiesIsNotTheAgents() {
        repo.checkout.commit("sub/old.txt", "committed long ago\nand a second line\n");
        TestRun agent = repo.inPlace("copy")
                .prompt("Go")
                .shell("cd sub && cat old.txt | head -1 >> ../hello.txt && echo added >> ../hello.txt")
                .shell("cp -r sub twin")
                .shell("sed s/second/changed/ sub/old.txt > derived.txt")
                .stop();
        repo.checkout.sh("git add -A");

        assertThat(attributed(repo, "twin/old.txt")).isEmpty();
        assertThat(attributed(repo, "derived.txt")).containsExactly("and a changed line: agent tool Bash");
        assertThat(attributed(repo, "hello.txt")).containsExactly("added: agent tool Bash");
        repo.services().rewinder.rewind(repo.caller(), agent.finish().id(), "0");
        assertThat(repo.checkout.path().resolve("twin/old.txt")).doesNotExist();
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("hello\n");
    }

    @Test
    void aFormatterThatNamesAFileLeavesItsLinesWithTheirAuthors() {
        repo.checkout.commit("a.py", "old('x')\n");
        TestRun agent = repo.agent("style")
                .prompt("Write")
                .edit("a.py", "old('x')\nn = one + 'two'\n")
                .stop();
        agent.prompt("Format")
                .call(
                        "Bash",
                        Map.of("command", "black a.py"),
                        () -> agent.dir().write("a.py", "old(\"x\")\nn = (\n one\n + \"two\"\n)\n"))
                .stop();

        assertThat(attributed(repo, agent.dir(), "a.py"))
                .containsExactly(
                        "n = (: agent attempt Edit",
                        "one: agent attempt Edit",
                        "+ \"two\": agent attempt Edit",
                        "): agent attempt Bash");
    }

    @Test
    void codeThatIsExtractedInTwoEditsKeepsItsAuthor() {
        String block = "def written_by_a_person(first):\n  second = first.something_long()\n  return second.finish()\n";
        repo.checkout.commit("a.py", "x = 1\n" + block);
        repo.inPlace("extract")
                .prompt("Extract")
                .edit("b.py", "import what_it_needs\n" + block)
                .edit("a.py", "x = 1\n")
                .stop();
        repo.checkout.sh("git add -A; git commit -qm Extract");

        assertThat(attributed(repo, "b.py")).containsExactly("import what_it_needs: agent tool Edit");
    }

    @Test
    void anAgentsLinesThatAPersonOrACommitBringsIntoAnotherAttemptStayTheAgents() {
        repo.agent("other")
                .edit("theirs.txt", "written in another attempt\nin two lines\n")
                .finish();
        repo.agent("third")
                .edit("third.txt", "written in a third attempt\nalso in two lines\n")
                .finish();
        TestRun agent = repo.agent("take")
                .prompt("Go")
                .shell("git merge -q --squash ait/third && git commit -qm Squashed")
                .stop();
        agent.dir().sh("git checkout ait/other -- theirs.txt");
        repo.promote(agent.finish());

        assertThat(Blames.of(repo, "theirs.txt").lines())
                .extracting(Blame.Line::attemptName)
                .containsOnly("other");
        assertThat(Blames.of(repo, "third.txt").lines())
                .extracting(Blame.Line::attemptName)
                .containsOnly("third");
    }

    @Test
    void whatAHookMayHaveChangedInAPersonsCommitIsNotThatPersons() {
        repo.checkout.script(".git/hooks/pre-commit", "sed s/var/let/ a.js > new; mv new a.js; git add a.js");
        TestRun agent =
                repo.agent("lint").prompt("Go").edit("a.js", "var a\nuse(a)\n").stop();
        agent.dir().sh("echo 'mine()' >> a.js; git add a.js; git commit -qm Mine");
        repo.promote(agent.finish());

        assertThat(attributed(repo, "a.js")).containsExactly("use(a): agent tool Edit", "mine(): human attempt");
    }

    @Test
    void sessionsThatShareAnAttemptEachAnswerTheirOwnPrompt() {
        TestRun agent = repo.agent("two").prompt("First");
        agent.hook("UserPromptSubmit", Map.of("session_id", "other", "prompt", "Second"));
        agent.edit("a.txt", "edited\n").shell("echo appended >> a.txt").stop();
        agent.prompt("Third").shell("echo later >> a.txt").stop();
        repo.promote(agent.finish());

        assertThat(Blames.of(repo, "a.txt").lines())
                .extracting(Blame.Line::prompt)
                .containsExactly("First", "First", "Third");
    }

    @Test
    void whatAPersonSavesWhileASubagentWorksIsNotTheAgents() {
        TestRun agent = repo.agent("delegate").prompt("Go");
        agent.call("Agent", Map.of("description", "Write it"), () -> {
                    agent.dir().write("a.txt", "mine\n");
                    agent.replace("a.txt", "mine\n", "mine\nedited\n").shell("echo appended >> a.txt");
                    agent.dir().sh("echo 'also mine' >> a.txt");
                })
                .stop();

        assertThat(attributed(repo, agent.dir(), "a.txt"))
                .containsExactly("edited: agent tool Edit", "appended: agent tool Bash");
    }

    @Test
    void anEditHasNotWrittenWhatItsFormatterRestyles() {
        repo.checkout.commit("a.py", "far('x')\nnear('y')\nasked('z')\n");
        TestRun agent = repo.inPlace("style").prompt("Go");
        Map<String, Object> input = Map.of(
                "file_path", repo.checkout.path().resolve("a.py").toString(),
                "old_string", "near('y')\nasked('z')\n",
                "new_string", "near('y')\nadded('w')\nasked(\"z\")\n");
        agent.call(
                        "Edit",
                        input,
                        () -> agent.dir().write("a.py", "far(\"x\")\nnear(\"y\")\nadded(\"w\")\nasked(\"z\")\n"))
                .stop();

        assertThat(attributed(repo, "a.py"))
                .containsExactly("added(\"w\"): agent tool Edit", "asked(\"z\"): agent tool Edit");
        repo.services().rewinder.rewind(repo.caller(), agent.finish().id(), "0");
        assertThat(repo.checkout.read("a.py")).isEqualTo("far(\"x\")\nnear(\"y\")\nasked('z')\n");
    }

    @Test
    void aBackgroundCommandWritesTheFileOfItsOutputOption() {
        TestRun agent = repo.agent("detach")
                .prompt("Go")
                .call("Bash", Map.of("command", "generate spec.txt --output=client.txt &"), () -> {});
        agent.dir().sh("echo generated > client.txt; echo mine > spec.txt");
        agent.stop();

        assertThat(attributed(repo, agent.dir(), "client.txt")).containsExactly("generated: agent attempt Bash");
        assertThat(attributed(repo, agent.dir(), "spec.txt")).isEmpty();
    }
}
