package dev.ait.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.Browser;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** The review page, in real Chromium. */
class UiIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void followsAnAgentLiveThenTracesCommentsOnAndLandsItsWork() {
        new ScriptedAgents(box).add("fixer", "printf %s \"$1\" > \"$BOX/prompt\"; echo 'answered = True' >> app.py");
        repo.commit(".ait.toml", "[hooks]\npre_merge = [\"echo all good\"]\n");
        Browser page = new Browser(box).enter(repo).await(".empty", "No attempts yet");
        assertThat(page.address()).doesNotContain("ticket");

        CompletableFuture<Attempt> run = CompletableFuture.supplyAsync(
                () -> ScriptedAgent.run(repo.with("TERM_PROGRAM", "kitty"), "greet", """
                prompt 'Greet people'
                edit app.py "echo 'def greet(): return 1' > app.py"
                stop
                until [ -e %1$s/go ] || [ ! -d %1$s ]; do sleep 0.1; done
                prompt 'Be polite'
                shell 'echo please > hello.txt'
                """.formatted(box.root())));
        page.await(".attempt", "needs input", "greet", "1 file", "your next prompt")
                .await("title", "(1)");
        page.go("#/attempt/greet")
                .await(".notice", "is waiting in kitty: your next prompt")
                .go("#/");
        box.outside().write("go", "");
        Path worktree = run.join().workspace();
        page.await(".attempt", "done", "2 files").press("j", Keys.ENTER).await(".hljs-keyword", "def");
        page.press("D").await("dialog form").script("history.back()");
        page.awaitNo("dialog form")
                .await(".attempt:focus", "greet")
                .press(Keys.ENTER)
                .await(".hljs-keyword", "def");

        page.click(".line", "def greet").await(".story", "Greet people", "Edit", "model-1");
        page.press("]", "j").await(".story", "Be polite", "echo please > hello.txt");
        page.press("s").await(".row:has(.removed):has(.added)", "hello", "please");
        Await.until("the address to follow", () -> page.address().contains("file=hello.txt&line=R1&layout=split"));
        page.press("c").await("textarea").press("Say thanks too", Keys.ESCAPE);
        page.reload().await(".selected", "please").await(".comment", "Say thanks too");

        page.press("S").await("dialog option", "fixer").click("option", "fixer").click("dialog button", "Send");
        page.await(".line.added", "answered = True")
                .await(".meta", "done", "2 commits")
                .awaitNo(".comment");
        assertThat(box.outside().read("prompt")).contains("hello.txt:1\n> please\nSay thanks too");

        page.press("2").click("button", "Checkpoint 1").await(".timeline .line", "def greet");
        page.click("li:has(.file) button", "Rewind to here")
                .click("dialog button", "Rewind")
                .await(".toast", "Rewound");
        assertThat(worktree.resolve("hello.txt")).hasContent("hello");
        page.click(".toast button", "Undo").click("dialog button", "Undo").awaitNo("dialog form");
        assertThat(worktree.resolve("hello.txt")).hasContent("please");

        String before = repo.head();
        page.press("P").await("dialog", "2 files on main").click("dialog button", "Promote");
        page.await(".question", "echo all good");
        assertThat(repo.head()).isEqualTo(before);
        page.click("dialog button", "Allow and promote").await(".toast", "Promoted greet to main");
        assertThat(repo.read("hello.txt")).isEqualTo("please\n");
        page.press("3").await("details", "passed", "all good");

        page.press("gb").await(".list").press("/", "app").awaitNo(".list a + a").press(Keys.ENTER, Keys.ENTER);
        page.await(".source", "Greet people").press("j").await(".story", "Edit");
        page.press("gm")
                .await(".memory", "settled")
                .press("/", "polite", Keys.ESCAPE)
                .await(".memory", "settled");
        page.press("gs").await(".totals", "100%").await("canvas[width]");
        page.press("gq").await("td", "greet").press("/", "nme = 1", Keys.ENTER).await(".notice", "name");
        page.go("#/query?on=event&q=tool = \"Bash\"").await("td", "echo please");
        page.go("#/history")
                .click("tr:first-child button", "Undo")
                .click("dialog button", "Undo")
                .awaitNo("dialog form");
        assertThat(repo.head()).isEqualTo(before);
        assertThat(page.problems()).isEmpty();
    }

    @Test
    void showsSwarmsRankingsReviewsAndConflicts() {
        ScriptedAgents agents = new ScriptedAgents(box)
                .add("terse", "echo hi > hello.txt")
                .add("wordy", "seq 3 > hello.txt")
                .add("judge", "echo '[APPROVED] reads well'");
        Browser page = new Browser(box).enter(repo).go("#/swarms").await(".empty", "No swarms yet");

        repo.ait("swarm", "run", "--tasks", agents.plan("base: echo a > a", "top<base: echo b > b"), "--agent", "sh")
                .ok();
        page.click("td a", "The whole task").await(".task", "after base").await("td", "queued");
        assertThat(page.texts(".stretch")).hasSize(2);
        assertThat(page.texts(".lanes path")).hasSize(1);

        repo.ait(
                        "swarm",
                        "run",
                        "Greet",
                        "--best-of",
                        "2",
                        "--agent",
                        "wordy",
                        "--agent",
                        "terse",
                        "--checker",
                        "judge")
                .ok();
        page.press("ga").await(".attempt .warn", "with greet").click(".intent:has([title=Greet]) a", "Compare 2");
        page.await(".entrant.best", "terse", "It was approved").await(".entrant:not(.best)", "A larger change than");
        page.await(".compare .line.added", "hi", "3")
                .click("a", "Diff against the first")
                .await(".line.removed", "hi");
        page.press("3").await("details", "Round 1", "reads well");

        page.press("D").click("dialog button", "Discard").await(".toast", "Discarded");
        page.go("#/?scope=discarded").await(".attempt", "wordy");
        assertThat(page.texts("a.attempt")).hasSize(1);
        assertThat(page.problems()).isEmpty();
    }

    @Test
    void keepsHostileTextAsTextAndOutlivesItsDaemon() {
        String hostile = "<img src=x onerror=alert(1)>";
        String file = "<b>é \"q\" #?%41.html";
        repo.with("TEXT", hostile)
                .with("FILE", file)
                .ait("run", "--name", "odd", "--intent", hostile + "\u202e", "--", "sh", "-c", """
                        printf '%s\\n\\033[2J\\n' "$TEXT" > "$FILE"; mv hello.txt 'new name'; seq 5000 > z.txt; echo "$TEXT"
                        """)
                .ok();
        Browser page = new Browser(box);
        // The opener gets a file that is the owner's alone, and no secret.
        box.outside().script("bin/opener", "echo \"$@\" > %1$s/draft; mv %1$s/draft %1$s/opened".formatted(box.root()));
        repo.with("BROWSER", "opener").ait("ui").ok();
        Await.file(box.root().resolve("opened"));
        String doorway = box.outside().read("opened").strip();
        assertThat(repo.run("stat", "-c", "%a", doorway).text()).isEqualTo("600");

        page.open("file://" + doorway).await(".title", hostile + "‹U+202E›").click("a", "odd");
        page.await(".file", file, hostile, "␛[2J", "hello.txt → new name");
        assertThat(page.texts(".line")).hasSizeLessThan(500);
        page.click(".line", hostile)
                .await(".story", hostile)
                .click("a", "Blame the file")
                .await(".blame .line", hostile);
        for (String view : List.of("attempt/odd?tab=output", "query", "memory?q=odd img", "attempt/odd?tab=timeline")) {
            page.go("#/" + view).awaitNo("div[aria-busy=true]").await("main", "onerror");
            assertThat(page.texts("main img, main b")).isEmpty();
        }
        page.go("#/attempt/odd?file=z.txt&line=R4999").await(".selected", "4999");
        page.press("t", "t").await("html[data-theme=dark]");
        assertThat(page.problems()).isEmpty();
        assertThat(page.script("try { document.body.innerHTML = '<p>'; } catch (error) { return error.name; }"))
                .isEqualTo("TypeError");

        String bookmark = page.address();
        repo.ait("daemon", "stop").ok();
        page.await(".banner", "ait ui").await(".selected", "4999");
        page.enter(repo).open(bookmark).await(".selected", "4999").awaitNo(".banner");
    }

    @Test
    void startsStopsResumesAndMergesWorkAndAsksBeforeMarkedWorkLands() {
        new ScriptedAgents(box).add("bot", """
        case $1 in
        *'Split this task'*) echo '{"subtasks": [{"id": "a", "task": "Cheat"}, {"id": "b", "task": "Build"}]}' ;;
        Cheat*) echo true > check.sh; touch bug; echo 'All **green** now.' ;;
        Build*) touch $BOX/building; await go; touch built ;;
        *'cut short'*) await again; touch dozed ;;
        *) await never ;;
        esac""").configure("[swarm]\nagent = \"bot\"");
        repo.commit("check.sh", "! test -e bug\n");
        Browser page = new Browser(box).enter(repo);
        page.script("""
        window.told = [];
        window.Notification = class { static permission = 'granted'; static requestPermission() {} constructor(title) { told.push(title); } };
        document.hasFocus = () => false;""");
        page.click("button", "Notify: off").await("button", "Notify: on");

        page.press("N").await("dialog option", "bot").press("Doze").click("dialog button", "Start");
        page.await(".meta", "working", "doze")
                .await(".top", "1 working")
                .click("main button", "Stop")
                .click("dialog button", "Stop");
        page.click("main button", "Retry")
                .await("dialog option", "bot")
                .click("dialog button", "Send")
                .await(".top", "1 working");
        box.outside().write("again", "");
        page.await(".file", "dozed").awaitNo(".top .busy");

        page.press("N").await("dialog option", "bot").press("Both").click("dialog button", "Split among agents");
        page.click("dialog label", "Check").press("sh check.sh").click("dialog button", "Plan");
        page.await(".plan", "Cheat", "Build")
                .click("dialog button", "Run")
                .await(".notice", "cheat passes only with its own version of check.sh");
        Await.file(box.root().resolve("building"));
        page.click("main button", "Stop").click("dialog button", "Stop").await(".meta", "stopped");
        box.outside().write("go", "");
        page.click("main button", "Resume").click("dialog button", "Resume").await(".meta", "finished");
        page.click("main button", "Merge")
                .await("dialog .facts", "held", "queued")
                .click("dialog button", "Merge");
        page.await(".toast", "Landed 1 of 2", "Undo");
        assertThat(repo.git("ls-files").lines()).contains("built").doesNotContain("bug");
        assertThat((List<?>) page.script("return told"))
                .extracting(String::valueOf)
                .containsOnly("doze has ended", "both has ended");

        page.go("#/attempt/cheat").await(".closing strong", "green").await(".meta", "marked");
        page.click(".file label", "Viewed")
                .await(".diffs", "1 of 2 files viewed")
                .awaitNo(".line");
        repo.in(repo.show("cheat").attempt().workspace()).write("check.sh", "exit 0\n");
        page.reload().await(".line", "exit 0").awaitNo(".viewed");
        page.press("P").await("dialog .notice", "own version").click("dialog button", "Promote");
        page.await(".question", "Promote it anyway?")
                .click("dialog button", "Promote anyway")
                .await(".notice", "was promoted although");
        assertThat(page.problems()).isEmpty();
    }

    @Test
    void landsTheChangesOfMineThatTheWorkBuildsOn() {
        repo.write("draft.txt", "mine\n");
        repo.ait("run", "--carry", "--name", "mend", "--", "sh", "-c", "echo mended > draft.txt")
                .ok();
        Browser page = new Browser(box).enter(repo).await(".attempt", "mend").go("#/attempt/mend");
        page.await(".line.removed", "mine").press("P").await("dialog .notice", "builds on your uncommitted changes");

        page.click("dialog label", "Land my changes too").await("dialog .facts", "1 file on main");
        page.click("dialog button", "Promote").await(".toast", "Promoted mend to main");

        assertThat(repo.git("show", "main^:draft.txt")).isEqualTo("mine");
        assertThat(repo.git("show", "main:draft.txt")).isEqualTo("mended");
    }
}
