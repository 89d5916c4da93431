package dev.ait.cli.provenance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Blame.Origin;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Attribution is right, or says that it does not know. */
class BlameIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void tellsTheAgentsLinesFromThePersonsInOneCommit() {
        Attempt attempt =
                repo.attempt("count", "sed -i.bak 's/^3$/three/; s/^5$/five/' sub/numbers.txt; rm sub/*.bak; exit 1");
        repo.in(attempt.workspace())
                .sh("sed -i.bak 's/^five$/FIVE/; s/^7$/seven/' sub/numbers.txt; rm sub/*.bak")
                .ok();
        repo.commit("sub/numbers.txt", "0\n" + repo.read("sub/numbers.txt"));
        repo.ait("attempt", "promote").ok();
        repo.write("sub/numbers.txt", repo.read("sub/numbers.txt") + "uncommitted\n");

        Blame blame = repo.in("sub").ait("blame", "numbers.txt", "--json").as(Blame.class);

        assertThat(blame.path()).isEqualTo("sub/numbers.txt");
        assertThat(texts(blame, Origin.AGENT)).containsExactly("three");
        assertThat(texts(blame, Origin.HUMAN)).containsExactly("FIVE", "seven");
        assertThat(blame.lines().get(11).commit()).isNull();
        JsonNode line = repo.ait("blame", "sub/numbers.txt:4", "--json").json().at("/lines/0");
        assertThat(line.fieldNames())
                .toIterable()
                .contains(
                        "line",
                        "commit",
                        "origin",
                        "evidence",
                        "attempt_id",
                        "intent",
                        "agent_id",
                        "model",
                        "prompt",
                        "tool");
        assertThat(Stream.of("line", "commit", "origin", "evidence", "attempt_id", "intent", "agent_id")
                        .map(key -> line.get(key).asText()))
                .containsExactly("4", repo.head(), "agent", "attempt", attempt.id(), "Try count", "shell:local");
        assertThat(repo.ait("blame", "sub/numbers.txt:4").text()).contains("three", "Try count", "shell:local");
    }

    @Test
    void saysWhyAFileHasNoBlameAndShowsControlCharactersAsText() {
        repo.commit("binary", "a\0b");
        repo.commit("escape.txt", "\033]0;owned\007\n");
        repo.write("untracked", "x\n");

        repo.ait("blame", "binary").refused("binary file");
        repo.ait("blame", "untracked").refused("untracked");
        repo.ait("blame", "absent").refused("there is no file");
        repo.ait("blame", "sub").refused("not a file");
        repo.ait("blame", "hello.txt:9").refused("1 line");
        repo.ait("blame", "hello.txt:0").exits(2);
        repo.ait("blame", "../home/.gitconfig").refused("outside");
        assertThat(repo.ait("blame", "escape.txt").text()).contains("␛]0;owned").doesNotContain("\033");
    }

    @Test
    void groupsRunsOfLinesAndTellsOneLinesWholeStory() {
        Attempt attempt = ScriptedAgent.run(repo, "greet", """
        prompt 'Greet the world'
        edit hello.txt 'echo "hello, world" >> hello.txt; echo "and its moon" >> hello.txt'
        stop
        prompt 'Sign it'
        shell 'echo signed >> hello.txt'
        stop
        """);
        repo.ait("attempt", "new", attempt.intentId(), "--name", "rival").ok();
        repo.ait("attempt", "test", "greet", "--", "test", "-f", "hello.txt").ok();
        repo.ait("attempt", "promote", "greet").ok();
        String start = repo.git("rev-parse", "--short=8", "HEAD~");
        String landed = repo.git("rev-parse", "--short=8", "HEAD");

        assertThat(repo.ait("blame", "hello.txt").text()).isEqualTo("""
        %s (Test User) 1 │ hello
        %s greet Edit  2 │ hello, world
                             3 │ and its moon
        %2$s greet Bash  4 │ signed

        ATTEMPT  BY                            LINES  EVIDENCE  INTENT
        greet    claude-code:manual (model-1)  3      tool      Try greet""".formatted(start, landed));
        assertThat(repo.ait("blame", "hello.txt:4").text())
                .contains(
                        "Intent    Try greet",
                        "Attempt   greet, promoted",
                        "Prompt    Sign it",
                        "Call      Bash at ",
                        "echo signed >> hello.txt",
                        "passed  test -f hello.txt",
                        "Others    rival",
                        "tool: this call wrote it");
        repo.sh("git rm -q hello.txt; git commit -qm Remove").ok();
        assertThat(repo.in("sub")
                        .ait("blame", "../hello.txt:2-99", "--rev", "HEAD~", "--json")
                        .as(Blame.class)
                        .lines())
                .extracting(Blame.Line::prompt)
                .containsExactly("Greet the world", "Greet the world", "Sign it");
        repo.ait("blame", "hello.txt", "--rev", "HEAD").refused("there is no file hello.txt in commit");
        repo.ait("blame", "hello.txt", "--rev", "nowhere").refused("names no commit");
    }

    @Test
    void showsANoteFromElsewhereThatHasAHostileTitleOrNone() {
        Attempt attempt = repo.attempt("theirs", "echo theirs > theirs.txt");
        repo.ait("attempt", "promote").ok();
        String note = repo.git("notes", "--ref=ait", "show").replace(attempt.id(), "elsewhere");

        String hostile = note.replace("Try theirs", "\\u001b]0;x\\u0007").replace("[[1,1,0]]", "[[1,9999999,0]]");
        repo.git("notes", "--ref=ait", "add", "-f", "-m", hostile);
        assertThat(repo.ait("blame", "theirs.txt").text()).contains("␛]0;x").doesNotContain("\033");

        String untitled = note.replaceAll("\"(attempt_name|intent)\":\"[^\"]*\",", "");
        repo.git("notes", "--ref=ait", "add", "-f", "-m", untitled);
        assertThat(repo.ait("blame", "theirs.txt:1").text())
                .contains("shell:local")
                .doesNotContain("null", "Try theirs");
    }

    private static List<String> texts(Blame blame, Origin origin) {
        return blame.lines().stream()
                .filter(line -> line.origin() == origin)
                .map(Blame.Line::text)
                .toList();
    }
}
