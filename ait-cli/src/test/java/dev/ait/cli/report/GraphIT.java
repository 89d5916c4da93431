package dev.ait.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Browser;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.WorkGraph;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** The tree of work, in the terminal and as a page in real Chromium. */
class GraphIT {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)><!--@DATA@-->";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void listsAndFiltersIntentsAttemptsFilesAndCommits() {
        assertThat(repo.ait("graph").text()).isEqualTo("No intents yet");
        run("pool", "Grow the pool", "shell:ada", "echo x > sub/pool.txt; exit 3")
                .exits(3);
        run("greet", "Greet \033[31mloudly", "shell:bob", "echo hi > hello.txt").ok();
        repo.ait("intent", "new", "Later").ok();

        assertThat(repo.ait("graph").text())
                .containsSubsequence(
                        "Later",
                        "Greet ",
                        "└── greet  succeeded  shell:bob",
                        "├── hello.txt",
                        "+1 -1",
                        "Grow the pool  open",
                        "└── pool  failed (with evidence)",
                        "sub/pool.txt",
                        "3 of 3 intents, 2 of 2 attempts")
                .doesNotContain("\033");
        assertThat(names(repo, "--status", "failed", "--limit", "1")).containsExactly("pool");
        assertThat(names(repo, "--agent", "bob")).containsExactly("greet");
        assertThat(names(repo.in("sub"), "--file", "./pool.txt")).containsExactly("pool");
        WorkGraph two = repo.ait("graph", "--json", "--limit", "2").ok().as(WorkGraph.class);
        assertThat(two.truncated()).isTrue();
        assertThat(two.summary().hotFiles()).containsExactly(new WorkGraph.HotFile("hello.txt", 1));
        assertThat(repo.ait("graph", "--status", "broken").exits(2).err()).contains("succeeded_noop");
        repo.ait("graph", "--output", "sub").refused("not a plain file");
    }

    @Test
    void thePageFiltersOfflineAndCarriesNoPromptsOrLocalPaths() {
        Browser page = new Browser(box);
        repo.ait("graph", "--html").ok();
        page.open(repo.dir().resolve(".ait/report/graph.html").toUri().toString())
                .await(".empty", "No attempts yet");

        ScriptedAgent.run(repo, "greet", """
                prompt 'Greet people'
                prompt 'Mind the okapi'
                shell 'echo please > hello.txt'
                """);
        run(
                        "pool",
                        MARKUP + " " + repo.dir() + "/sub/a.txt /home/ada/notes/b.txt",
                        "shell:ada",
                        "echo x > '<b>.txt'; exit 3")
                .exits(3);
        repo.ait("run", "--", "sh", "-c", "echo okapi > z.txt").ok();
        repo.ait("graph", "--output", "plain.html").ok();
        assertThat(repo.read("plain.html")).doesNotContain("okapi", box.root().toString(), "/home/ada");

        page.open(repo.dir().resolve("plain.html").toUri().toString())
                .await(".intent h2", MARKUP + " sub/a.txt …/b.txt")
                .press("j", "j", Keys.ENTER)
                .await("dl", "<b>.txt", "exit status 3");
        page.press("/", "hello", Keys.ENTER)
                .await("#count", "1 intent, 1 attempt")
                .await("summary", "1 file");
        page.click(".chip", "failed").await(".empty", "Nothing matches");
        page.reload().await(".empty", "Nothing matches").press(Keys.ESCAPE).await("#count", "3 attempts");
        assertThat(page.problems()).isEmpty();
        assertThat(page.script("""
                const style = document.head.appendChild(document.createElement('style'));
                style.textContent = 'body { display: none }';
                return getComputedStyle(document.body).display""")).as("only the page's own style applies").isEqualTo("grid");

        repo.ait("graph", "--prompts", "--output", "full.html").ok();
        page.open(repo.dir().resolve("full.html").toUri() + "#q=okapi")
                .press("e")
                .await("pre", "Mind the okapi");
    }

    private CommandResult run(String name, String intent, String agent, String script) {
        return repo.ait("run", "--name", name, "--intent", intent, "--agent", agent, "--", "sh", "-c", script);
    }

    private static List<String> names(Shell shell, String... options) {
        String[] words =
                Stream.concat(Stream.of("graph", "--json"), Stream.of(options)).toArray(String[]::new);
        return shell.ait(words).ok().as(WorkGraph.class).intents().stream()
                .flatMap(intent -> intent.attempts().stream())
                .map(WorkGraph.GraphAttempt::name)
                .toList();
    }
}
