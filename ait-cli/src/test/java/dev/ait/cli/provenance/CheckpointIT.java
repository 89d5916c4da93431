package dev.ait.cli.provenance;

import static dev.ait.cli.support.ScriptedAgent.blame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Rewound;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A checkpoint follows each call that wrote, and only what that call wrote is pinned on it. */
class CheckpointIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void pinsOnACallOnlyWhatIsSurelyItsOwn() {
        Attempt attempt = ScriptedAgent.run(repo, "mixed", """
                prompt First
                edit a.txt 'echo edited > a.txt'
                echo background >> a.txt
                edit a.txt 'echo again >> a.txt'
                echo elsewhere > b.txt
                shell 'echo scripted >> a.txt'
                stop
                echo typed >> a.txt
                prompt Second
                begin Bash one command x; begin Bash two command y
                echo together >> a.txt
                end Bash one command x; end Bash two command y
                begin Write left file_path c.txt; begin Write right file_path d.txt
                echo left > c.txt; echo right > d.txt
                end Write left file_path c.txt; end Write right file_path d.txt
                stop
                echo last >> a.txt
                """);
        repo.ait("attempt", "promote").ok();

        assertThat(blame(repo, "a.txt"))
                .containsExactly(
                        "edited: agent tool Edit",
                        "again: agent tool Edit",
                        "scripted: agent tool Bash",
                        "typed: human attempt",
                        "together: agent attempt",
                        "last: human attempt");
        assertThat(blame(repo, "b.txt")).isEmpty();
        assertThat(blame(repo, "d.txt")).containsExactly("right: agent tool Write");
        assertThat(repo.ait("blame", "a.txt", "--json").as(Blame.class).lines())
                .extracting(Blame.Line::prompt)
                .containsExactly("First", null, "First", "First", null, "Second", null);
        assertThat(repo.git("rev-list", "--count", attempt.baseRefOid() + "..HEAD"))
                .isEqualTo("1");
        assertThat(repo.ait("attempt", "log", "mixed", "--patch").text())
                .contains("#1", "+1 -0 a.txt", "by a person", "    +scripted");
    }

    @Test
    void followsIgnoreRulesAndFiltersAndLeavesOutSecretsAndTheIndex() {
        repo.commit("old.txt", "kept\r\n");
        repo.commit(".gitignore", "*.log\n");
        repo.commit(".gitattributes", "*.txt text=auto\n*.up filter=upper\n");
        repo.git("config", "filter.upper.clean", "tr a-z A-Z");
        Attempt attempt = ScriptedAgent.run(repo, "careful", """
                edit .env 'echo KEY=1 > .env'
                edit x.log 'echo noise > x.log'
                edit dos.txt 'printf "dos\\r\\n" > dos.txt'
                edit old.txt 'printf "more\\r\\n" >> old.txt'
                edit :a.up 'echo quiet > :a.up'
                edit ../outside 'true'
                shell 'echo KEY=2 > .env.local'
                git diff --cached --quiet || exit 9
                exit 1
                """);

        assertThat(attempt.resultExitCode()).isEqualTo(1);
        String ref = "refs/ait/checkpoints/" + attempt.id();
        assertThat(repo.git("log", "--first-parent", "--reverse", "--format=", "--name-only", "main.." + ref)
                        .lines())
                .containsExactly("dos.txt", "old.txt", ":a.up");
        assertThat(repo.run("git", "cat-file", "blob", ref + ":dos.txt").out()).isEqualTo("dos\n");
        assertThat(repo.run("git", "cat-file", "blob", ref + ":old.txt").out()).isEqualTo("kept\r\nmore\r\n");
        assertThat(repo.git("cat-file", "blob", ref + "::a.up")).isEqualTo("QUIET");
        assertThat(box.state().resolve("daemon.log")).content().doesNotContain("cannot take");
    }

    @Test
    void anEditDoesNotWaitForGitAndIsRecordedAsItWas() {
        Path gate = box.root().resolve("gate");
        repo.commit(".gitattributes", "*.slow filter=gated\n");
        repo.git("config", "filter.gated.clean", "until [ -e %s ]; do sleep 0.05; done; cat".formatted(gate));
        Attempt attempt = ScriptedAgent.run(repo, "ahead", """
                prompt Go
                edit a.slow 'echo first > a.slow'
                echo background >> a.slow
                edit a.slow 'echo second >> a.slow'
                edit key.txt 'echo "-----BEGIN RSA PRIVATE KEY-----" > key.txt'
                edit run.sh 'echo true > run.sh; chmod +x run.sh'
                edit hello.txt 'rm hello.txt'
                rm key.txt
                git rev-parse -q --verify refs/ait/checkpoints/$AIT_ATTEMPT_ID && exit 9
                touch %s
                stop
                """.formatted(gate));

        assertThat(attempt.resultExitCode()).isZero();
        assertThat(repo.git(
                                "log",
                                "--first-parent",
                                "--reverse",
                                "--format=",
                                "--name-status",
                                "main..refs/ait/checkpoints/" + attempt.id())
                        .lines())
                .containsExactly("A\ta.slow", "M\ta.slow", "M\ta.slow", "A\trun.sh", "D\thello.txt");
        assertThat(blame(repo.in(attempt.workspace()), "a.slow"))
                .containsExactly("first: agent tool Edit", "second: agent tool Edit");
    }

    @Test
    void aPromptDoesNotWaitForGitAndWhatWasTypedBeforeItStaysThePersonsEvenInACrash() {
        Path gate = box.root().resolve("gate");
        repo.commit(".gitattributes", "*.slow filter=gated\n");
        repo.git(
                "config",
                "filter.gated.clean",
                "touch %1$s.reached; until [ -e %1$s ]; do sleep 0.05; done; cat".formatted(gate));
        Attempt attempt = ScriptedAgent.run(repo, "eager", """
                prompt First
                edit a.txt 'echo one > a.txt'
                stop
                echo typed > b.slow
                prompt Second
                git cat-file -e refs/ait/checkpoints/$AIT_ATTEMPT_ID:b.slow && exit 9
                touch %1$s
                edit b.slow 'echo two >> b.slow'
                stop
                rm %1$s %1$s.reached
                echo 'typed again' > c.slow
                prompt Third
                until [ -e %1$s.reached ]; do sleep 0.05; done
                kill -9 $(cat $AIT_STATE_DIR/daemon.lock)
                touch %1$s
                ait daemon start
                shell 'echo three >> c.slow'
                stop
                """.formatted(gate));

        assertThat(attempt.resultExitCode()).isZero();
        Shell worktree = repo.in(attempt.workspace());
        assertThat(blame(worktree, "b.slow")).containsExactly("typed: human attempt", "two: agent tool Edit");
        assertThat(blame(worktree, "c.slow")).containsExactly("typed again: human attempt", "three: agent tool Bash");
    }

    @Test
    void rewindsUndoablyAndForks() {
        Attempt attempt = ScriptedAgent.run(repo, "steps", """
                prompt Go
                edit a.txt 'echo one > a.txt'
                shell 'echo two > a.txt; echo extra > b.txt'
                stop
                """);
        Shell worktree = repo.in(attempt.workspace());
        worktree.write("mine.txt", "unsaved\n");
        repo.commit("upstream.txt", "new\n");
        repo.ait("attempt", "rebase").ok();

        repo.ait("attempt", "rewind", "--to", "99").refused("names no checkpoint");
        assertThat(repo.ait("attempt", "rewind", "--to", "1", "--json")
                        .ok()
                        .as(Rewound.class)
                        .changedFiles())
                .containsExactly("a.txt", "b.txt", "mine.txt");
        assertThat(blame(worktree, "a.txt")).containsExactly("one: agent tool Edit");
        assertThat(worktree.has("upstream.txt")).isTrue();
        repo.ait("undo").ok();
        assertThat(blame(worktree, "a.txt")).containsExactly("two: agent tool Bash");
        assertThat(blame(worktree, "mine.txt")).containsExactly("unsaved: human attempt");

        String id = repo.ait("attempt", "log", "--json")
                .json()
                .findValues("id")
                .get(0)
                .asText();
        repo.ait("attempt", "discard", "steps", "--yes").ok();
        Attempt fork = repo.ait("attempt", "rewind", "steps", "--to", id, "--fork", "--name", "again", "--json")
                .ok()
                .as(Rewound.class)
                .attempt();
        assertThat(fork.intentId()).isEqualTo(attempt.intentId());
        repo.in(fork.workspace()).sh("echo mine >> a.txt").ok();
        repo.ait("attempt", "promote", "again").ok();
        assertThat(blame(repo, "a.txt")).containsExactly("one: agent tool Edit", "mine: human attempt");
        assertThat(repo.ait("blame", "a.txt:1").text()).contains("Prompt    Go", "steps, discarded");
    }

    @Test
    void aRewindNeitherAddsNorRevertsWhatARebaseThatWasTakenBackBroughtIn() {
        Shell worktree = repo.in(repo.attempt("work", "echo one > a.txt").workspace());
        repo.commit("upstream.txt", "new\n");
        repo.ait("attempt", "rebase").ok();
        repo.ait("undo").ok();
        assertThat(repo.ait("attempt", "log").text())
                .containsSubsequence("#2", "(a rebase)", "undone", "rebase work", "#3", "(an undo)");

        assertThat(repo.ait("attempt", "rewind", "work", "--to", "2").text()).contains("already has the files");
        repo.ait("attempt", "rewind", "work", "--to", "2", "--fork", "--name", "fork")
                .ok();
        assertThat(repo.ait("attempt", "diff", "fork", "--name-only").text()).isEqualTo("a.txt");
        repo.ait("attempt", "rebase", "work").ok();
        assertThat(repo.ait("attempt", "rewind", "work", "--to", "3").text()).contains("already has the files");

        worktree.write("b.txt", "two\n");
        repo.ait("attempt", "promote", "work", "--keep").ok();
        repo.ait("attempt", "rewind", "work", "--to", "4").ok();
        assertThat(worktree.git("status", "--porcelain")).isEqualTo("D b.txt");
    }

    @Test
    void toolEventsOfTheProtocolGetCheckpointsToo() throws IOException {
        AttemptCreated attempt = RawConnection.newAttempt(repo, "sdk");
        Shell worktree = repo.in(attempt.workspaceRef());
        try (RawConnection wire = new RawConnection(box)) {
            wire.ask(RawConnection.started(attempt));
            worktree.write("a.txt", "written\n");
            wire.ask(RawConnection.event(attempt, "1", "tool_event", """
                    {"tool_name":"save","category":"write","duration_ms":1,"success":true,"files":[{"path":"a.txt","access":"write"}]}"""));
            worktree.write("a.txt", "written\ngenerated\n");
            wire.ask(RawConnection.event(attempt, "2", "tool_event", """
                    {"tool_name":"make","category":"command","duration_ms":1,"success":true}"""));
        }

        assertThat(blame(worktree, "a.txt")).containsExactly("written: agent tool save", "generated: agent tool make");
    }
}
