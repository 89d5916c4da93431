package dev.ait.daemon.provenance.match;

import static dev.ait.daemon.provenance.Blames.attributed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CheckpointReplayTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void linesThatAreStashedRestoredAndMovedKeepTheirFirstAuthor() {
        TestRun agent = repo.agent("stash")
                .prompt("Go")
                .edit("hello.txt", "hello\nwritten by the agent\n")
                .stop();
        agent.dir().sh("echo 'typed by the person' >> hello.txt");

        repo.promote(agent.prompt("More")
                .shell("git stash -q")
                .edit("hello.txt", "first\nhello\n")
                .shell("git commit -qam First")
                .shell("git stash pop -q")
                .shell("mkdir moved; mv hello.txt moved/")
                .stop()
                .finish());

        assertThat(attributed(repo, "moved/hello.txt"))
                .containsExactly(
                        "first: agent tool Edit",
                        "written by the agent: agent tool Edit",
                        "typed by the person: human attempt");
    }

    @Test
    void aLineKeepsItsAuthorWhenItsBraceMovesPastAComment() {
        TestRun agent = repo.agent("brace")
                .prompt("Go")
                .edit("a.c", "void one() { // first\n  run();\n}\nvoid two() // second\n{\n  walk();\n}\n")
                .stop();
        agent.dir().write("a.c", "void one() // first\n{\n  run();\n}\nvoid two() { // second\n  walk();\n}\n");
        repo.promote(agent.finish());

        assertThat(attributed(repo, "a.c"))
                .contains("void one() // first: agent attempt Edit", "void two() { // second: agent attempt Edit");
    }
}
