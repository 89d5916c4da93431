package dev.ait.cli.provenance;

import static dev.ait.cli.support.ScriptedAgent.blame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Attribution follows lines through rewrites, and is never given on weak evidence. */
class RewriteIT {
    private static final String AGENT = """
            prompt 'Add a check'
            edit auth.c 'printf "int check(struct token *t) {\\n  return valid(t, now()) && !revoked(t);\\n}\\n" > auth.c'
            stop
            echo '/* reviewed by hand */' >> auth.c
            """;

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void survivesEveryStrategyAndTheLossOfItsCheckpoints() {
        for (String strategy : List.of("rebase", "squash", "merge")) {
            Attempt attempt = ScriptedAgent.run(repo, strategy, """
                    prompt Go
                    edit sub/numbers.txt 'echo %1$s one >> sub/numbers.txt; git commit -qam One'
                    stop
                    echo %1$s two >> sub/numbers.txt
                    """.formatted(strategy));
            repo.commit("sub/numbers.txt", strategy + " upstream\n" + repo.read("sub/numbers.txt"));
            repo.ait("attempt", "promote", "--strategy", strategy).ok();
            repo.git("update-ref", "-d", "refs/ait/checkpoints/" + attempt.id());
        }
        repo.sh("git reflog expire --expire=now --all; git gc -q --prune=now").ok();

        assertThat(blame(repo, "sub/numbers.txt"))
                .containsExactly(
                        "rebase one: agent tool Edit",
                        "rebase two: human attempt",
                        "squash one: agent tool Edit",
                        "squash two: human attempt",
                        "merge one: agent tool Edit",
                        "merge two: human attempt");
    }

    @Test
    void survivesAHostedSquashThenReformattingWhileTheDaemonIsDown() {
        ScriptedAgent.run(repo, "check", AGENT);
        repo.ait("daemon", "stop").ok();
        repo.sh("""
                git merge -q --squash ait/check
                git mv auth.c token.c
                printf 'void logout(void) {\\n}\\n' >> token.c
                git commit -qam 'Tokens (#12)'
                """).ok();
        assertThat(blame(repo, "token.c"))
                .containsExactly(
                        "int check(struct token *t) {: agent matched Edit",
                                "return valid(t, now()) && !revoked(t);: agent matched Edit",
                        "}: agent matched Edit", "/* reviewed by hand */: human matched");

        repo.commit(
                "token.c", repo.read("token.c").replace("  return", "\treturn").replace(" && ", "\n\t\t&& "));
        repo.commit("token.c", repo.read("token.c").replace("int check", "bool check"));
        assertThat(blame(repo, "token.c"))
                .containsExactly(
                        "return valid(t, now()): agent matched Edit",
                        "&& !revoked(t);: agent matched Edit",
                        "}: agent matched Edit",
                        "/* reviewed by hand */: human matched");
    }

    @Test
    void equalAndMovedLinesStayWithTheirWritersThroughASquash() {
        repo.commit("list.c", "int old_and_moved_by_the_agent;\nint a;\nclose();\nvoid door(void) {\n  close();\n}\n");
        ScriptedAgent.run(repo, "equal", """
                lines() { printf '%s\\n' "$@" > ../next; }
                prompt Open
                lines 'int old_and_moved_by_the_agent;' 'int a;' 'close();' 'void door(void) {' '  open_it_wide_for_everybody();' '}'
                edit list.c 'cp ../next list.c; git commit -qam Open'
                stop
                echo 'int typed_by_a_person_at_last;' >> list.c
                prompt Close
                lines 'int typed_by_a_person_at_last;' 'int a;' 'close();' 'void door(void) {' '  open_it_wide_for_everybody();' '  close();' '}' 'int old_and_moved_by_the_agent;'
                edit list.c 'cp ../next list.c'
                shell 'echo "int b;" >> list.c'
                stop
                """);
        repo.sh("git merge -q --squash ait/equal; git commit -qm 'Doors (#3)'").ok();

        // The squash's diff takes the new close() for the one that the agent had removed.
        assertThat(blame(repo, "list.c"))
                .containsExactly(
                        "int typed_by_a_person_at_last;: human matched",
                        "open_it_wide_for_everybody();: agent matched Edit",
                        "close();: agent matched Edit",
                        "int b;: agent matched Bash");

        String open = "  open_it_wide_for_everybody();\n";
        repo.commit("list.c", repo.read("list.c").replace(open, "") + open);
        assertThat(blame(repo, "list.c")).last().isEqualTo("open_it_wide_for_everybody();: agent matched Edit");
    }

    @Test
    void commonLinesCopiesAndOthersCommitsAreNotTheAgents() {
        ScriptedAgent.run(repo, "lone", "echo 'return null;' >> hello.txt");
        repo.commit("hello.txt", "hello\nreturn null;\n");
        assertThat(blame(repo, "hello.txt")).isEmpty();

        repo.sh(
                        "git switch -qc side; echo 'by a colleague, long ago' > side.txt; git add side.txt; git commit -qm Side --date=2020-01-01T00:00Z; git switch -q main")
                .ok();
        ScriptedAgent.run(repo, "check", "shell 'git cherry-pick side'\n" + AGENT);
        repo.ait("attempt", "promote", "check").ok();
        repo.commit("copy.c", repo.read("auth.c"));
        repo.commit("auth.c", repo.read("auth.c") + "int other;\n" + repo.read("auth.c"));

        assertThat(blame(repo, "side.txt")).isEmpty();
        assertThat(blame(repo, "copy.c")).isEmpty();
        assertThat(blame(repo, "auth.c")).hasSize(4);
    }
}
