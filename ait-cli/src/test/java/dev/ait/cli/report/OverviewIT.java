package dev.ait.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.render.Table;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Conflicts;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.ListRow.Kind;
import dev.ait.schema.result.ListRow.State;
import dev.ait.schema.result.ListRow.Verdict;
import dev.ait.schema.result.Peek;
import dev.ait.schema.result.VerifiedStatus;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** list, conflicts, peek, mark and statusline. */
class OverviewIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void listShowsAttemptsAndOtherWorktreesAndOneBrokenRowSpoilsNoOther() {
        Attempt done = repo.attempt("done", "echo one > hello.txt; seq 3 > new.txt");
        repo.attempt("failed", "echo x > x.txt; exit 3");
        Attempt broken = repo.attempt("broken", "echo y > y.txt");
        Attempt gone = repo.attempt("gone", "echo z > z.txt");
        repo.attempt("dropped", "echo d > d.txt");
        repo.ait("attempt", "discard", "dropped").ok();
        repo.commit("hello.txt", "two\n");
        repo.git("worktree", "add", "-q", "-b", "mine", "../mine");
        repo.in("../mine").write("draft.txt", "a\nb\n");
        Disk.delete(broken.workspace().resolve(".git"));
        Disk.delete(gone.workspace());
        Shell inDone = repo.in(done.workspace());
        inDone.ait("attempt", "mark", "🚧 review").ok();
        repo.ait("attempt", "mark", "failed", "x".repeat(41)).exits(2);
        repo.ait("attempt", "test", "done", "--", "true").ok();

        Map<String, ListRow> rows = list(inDone);

        assertThat(rows.keySet()).containsExactly("main", "done", "failed", "broken", "gone", "mine");
        assertThat(rows.get("done").current()).isTrue();
        assertThat(rows.get("done").attempt())
                .isEqualTo(new ListRow.Agent(done.id(), done.agentId(), State.DONE, "🚧 review", null, null));
        assertThat(rows.get("done").work())
                .isEqualTo(new ListRow.Work(done.headOid(), 0, null, 2, 4, 1, 1, 1, List.of("hello.txt")));
        assertThat(rows.get("done").checks()).isEqualTo(new ListRow.Checks(Verdict.PASSED, 1, 0));
        assertThat(rows.get("failed").attempt().state()).isEqualTo(State.FAILED);
        assertThat(rows.get("failed").work().uncommitted()).isEqualTo(1);
        assertThat(rows.get("broken").problem()).contains("no longer a git worktree");
        assertThat(rows.get("gone").problem()).contains("missing");
        assertThat(rows.get("gone").work().ahead()).isEqualTo(1);
        assertThat(rows.get("mine").kind()).isEqualTo(Kind.WORKTREE);
        assertThat(rows.get("mine").work().insertions()).isEqualTo(2);
        assertThat(inDone.ait("statusline").text()).isEqualTo("done done 🚧 review +4 -1 ↑1 ↓1 conflict ✓1");

        inDone.write("new.txt", "1\n");
        repo.ait("attempt", "mark", "done", "--clear").ok();
        assertThat(inDone.ait("statusline").text()).isEqualTo("done done *1 +2 -1 ↑1 ↓1 conflict stale");
        String status =
                "{\n\"workspace\": {\"current_dir\": %s},\n\"model\": {\"display_name\": \"Opus\"}, \"context_window\": {\"used_percentage\": 41.6}}";
        assertThat(inDone.start("ait", "statusline", "--claude-code")
                        .send(status.formatted(Json.compact(repo.dir().toString())))
                        .finish()
                        .text())
                .isEqualTo("main [3 done, 1 failed] | Opus | 42% context");
    }

    @Test
    void fullAsksGhAboutPushedBranchesAndDoesWithoutIt() {
        repo.attempt("pushed", "head -c 5000 /dev/zero > blob");
        repo.attempt("local", "echo l > l.txt");
        repo.git("init", "-q", "--bare", "../origin.git");
        repo.git("remote", "add", "origin", "../origin.git");
        repo.git("push", "-qu", "origin", "main", "ait/pushed");
        repo.git("remote", "set-head", "origin", "main");
        repo.git("branch", "idea");
        repo.commit("later.txt", "later\n");
        assertThat(repo.ait("list", "--full").ok().err()).containsOnlyOnce("gh is not on PATH");
        box.outside().script("bin/gh", """
                echo "$*" >> "$HOME/gh.log"
                case "$*" in
                'pr list --head=ait/pushed '*) echo '[{"number":7,"state":"OPEN","isDraft":true,"url":"https://example.com/7",
                  "statusCheckRollup":[{"conclusion":"SUCCESS"},{"state":"FAILURE"},{"conclusion":""}]}]' ;;
                'run list --branch=main '*) echo '[{"conclusion":"success","headSha":"b"},{"conclusion":"failure","headSha":"a"}]' ;;
                *) echo '[]' ;;
                esac""");

        Map<String, ListRow> rows = list(repo, "--full", "--branches", "--remotes");

        assertThat(rows.keySet())
                .containsExactlyInAnyOrder("main", "pushed", "local", "idea", "origin/main", "origin/ait/pushed");
        assertThat(rows.get("pushed").hosted())
                .isEqualTo(new ListRow.Hosted(7, "draft", "https://example.com/7", Verdict.FAILED));
        assertThat(rows.get("pushed").diskBytes()).isBetween(5000L, 6000L);
        assertThat(rows.get("main").hosted().ci()).isEqualTo(Verdict.PASSED);
        assertThat(rows.get("main").diskBytes()).isLessThan(5000L);
        assertThat(rows.get("main").work().ahead()).isEqualTo(1);
        assertThat(rows.get("idea").work().behind()).isEqualTo(1);
        assertThat(box.outside().read("home/gh.log")).doesNotContain("local", "idea");

        box.outside().script("bin/gh", "echo 'run gh auth login' >&2; exit 4");
        assertThat(repo.ait("list", "--full").ok().err()).containsOnlyOnce("run gh auth login");
    }

    @Test
    void aTerminalGetsTheFastColumnsFirstAndOneTableThatFits() {
        repo.ait("run", "--name", "認証の期限切れを直す", "--intent", "認証の期限切れを直す。".repeat(9), "--", "sh", "-c", "echo x > x")
                .ok();
        repo.git("update-ref", "refs/remotes/origin/main", "HEAD");
        box.outside()
                .script(
                        "bin/gh",
                        "until [ -e \"$HOME/go\" ]; do sleep 0.1; done; echo '[{\"number\":7,\"state\":\"MERGED\"}]'");
        Tmux terminal = new Tmux(repo);
        terminal.command("resize-window", "-x", "72").ok();

        terminal.enter("ait list --full; echo status $?").await("認証の期限切れ");
        assertThat(terminal.screen()).doesNotContain("#7");
        box.outside().write("home/go", "");
        terminal.await("status 0");

        assertThat(terminal.screen()).containsOnlyOnce("NAME").contains("#7 merged", "+1 -0");
        assertThat(terminal.screen().lines().map(String::stripTrailing)).allMatch(line -> Table.width(line) <= 72);
    }

    @Test
    void conflictsAreListedForAllAttemptsOrForOne() {
        Attempt bottom = repo.attempt("bottom", "echo 11 >> sub/numbers.txt; echo f > 'é x'");
        Attempt rival = repo.attempt("rival", "echo 12 >> sub/numbers.txt; mkdir 'é x'; echo f > 'é x/f'; exit 1");

        List<String> both = List.of("sub/numbers.txt", "é x");
        assertThat(repo.ait("conflicts", "--json").ok().as(Conflicts.class).pairs())
                .containsExactly(pair(bottom, rival, both, both));

        repo.in(rival.workspace()).git("checkout", "sub/numbers.txt");
        assertThat(repo.ait("conflicts", "rival").text()).isEqualTo("bottom and rival\n  conflict  é x");
    }

    @Test
    void peekShowsFilesAndCommitsAlsoOnceTheWorktreeIsGone() {
        Attempt attempt = repo.attempt("look", "rm hello.txt; printf 'a\\0\\377' > sub/raw");
        repo.in(attempt.workspace()).write("sub/draft.txt", "not committed\n");
        repo.in(attempt.workspace()).write(".env", "KEY=1\n");

        assertThat(repo.ait("attempt", "peek", "--tree").ok().out()).isEqualTo("""
                D ├── hello.txt
                  └── sub/
                A     ├── draft.txt
                      ├── numbers.txt
                A     └── raw
                """);
        assertThat(repo.ait("attempt", "peek", "--json").as(Peek.class).files())
                .extracting(Peek.PeekedFile::path)
                .containsExactly("hello.txt", "sub/draft.txt", "sub/raw");
        assertThat(repo.ait("attempt", "peek", "--file", "sub/raw").ok().out()).isEqualTo("a\0\udcff");
        assertThat(repo.ait("attempt", "peek", "--log").text())
                .contains(attempt.headOid().substring(0, 8), "Try look");
        repo.ait("attempt", "peek", "--file", ".env").refused("has no file");
        repo.ait("attempt", "peek", "--tree", "--log").exits(2);
        repo.ait("attempt", "discard").ok();
        assertThat(repo.ait("attempt", "peek", "look", "--file", "./sub/draft.txt")
                        .text())
                .isEqualTo("not committed");
    }

    @Test
    void statuslineSetsNothingUp() {
        Shell unseen = box.newRepository("unseen");

        assertThat(unseen.ait("statusline").ok().out()).isEmpty();
        assertThat(box.outside().ait("statusline", "--json").ok().out()).isEmpty();
        assertThat(unseen.start("ait", "statusline", "--claude-code")
                        .send("{\"model\":{\"display_name\":\"Opus\"}}")
                        .finish()
                        .text())
                .isEqualTo("unseen | Opus");
        assertThat(unseen.has(".git/ait") || unseen.has(".ait")).isFalse();
    }

    @Test
    void hooksDriveTheStateAndAnAgentHearsOnceOfASharedFile() {
        repo.attempt("other", "echo hi > hello.txt");
        RunningProcess run = repo.start("ait", "run", "--name", "live", "--", "sh", "-c", "read line");
        Await.until("the run", () -> list(repo).containsKey("live") && state() == State.WORKING);
        Attempt live = repo.show("live").attempt();
        Shell agent = repo.in(live.workspace()).with("AIT_ATTEMPT_ID", live.id());
        String edit = "\"PostToolUse\",\"tool_name\":\"%s\",\"tool_input\":{\"file_path\":\"" + live.workspaceRef()
                + "/%s\"}";

        hook(agent, "\"SessionStart\"");
        assertThat(state()).isEqualTo(State.WAITING);
        hook(agent, "\"UserPromptSubmit\",\"prompt\":\"go\"");
        assertThat(state()).isEqualTo(State.WORKING);
        assertThat(hook(agent, edit.formatted("Read", "hello.txt"))).isEmpty();
        assertThat(hook(agent, edit.formatted("Write", "own.txt"))).isEmpty();
        assertThat(Json.read(hook(agent, edit.formatted("Edit", "hello.txt")), JsonNode.class)
                        .at("/hookSpecificOutput/additionalContext")
                        .asText())
                .contains("hello.txt (other)");
        assertThat(hook(agent, edit.formatted("Edit", "hello.txt"))).isEmpty();
        hook(agent, "\"Stop\"");
        assertThat(state()).isEqualTo(State.WAITING);
        run.send("\n").finish().ok();
    }

    private State state() {
        return list(repo).get("live").attempt().state();
    }

    private static String hook(Shell agent, String event) {
        return agent.start("ait", "hook", "claude-code")
                .send("{\"session_id\":\"s\",\"hook_event_name\":" + event + "}")
                .finish()
                .text();
    }

    private static Conflicts.Pair pair(Attempt one, Attempt other, List<String> overlap, List<String> conflicts) {
        return new Conflicts.Pair(List.of(one.id(), other.id()), List.of(one.name(), other.name()), overlap, conflicts);
    }

    private static Map<String, ListRow> list(Shell shell, String... options) {
        Map<String, ListRow> rows = new LinkedHashMap<>();
        String[] args =
                Stream.concat(Stream.of("list", "--json"), Stream.of(options)).toArray(String[]::new);
        Arrays.stream(shell.ait(args).ok().as(ListRow[].class)).forEach(row -> rows.put(row.name(), row));
        return rows;
    }

    @Test
    void theLiveViewFollowsChangesAndItsKeysShowDiscardAndPromote() {
        Shell shell = box.repo();
        shell.attempt("keep", "echo kept > keep.txt");
        Tmux terminal =
                new Tmux(shell).enter("ait list --watch; echo status=$?").await(">  keep");
        shell.attempt("drop", "echo dropped > drop.txt");

        terminal.await("drop").press("Down").await(">  drop").press("d").await("+dropped");
        terminal.press("x").await("Discard drop?").press("n").await("q back");
        assertThat(shell.show("drop").attempt().workspacePresent()).isTrue();
        terminal.press("x")
                .await("Discard drop?")
                .press("y")
                .await("Press Enter")
                .press("Enter")
                .await(">  keep");
        terminal.press("p")
                .await("Promote keep to main?")
                .press("y")
                .await("Promoted")
                .await("Press Enter")
                .press("Enter");
        terminal.await("q quit").press("q").await("status=0");

        assertThat(shell.show("drop").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(shell.read("keep.txt")).isEqualTo("kept\n");
    }

    @Test
    void allRepositoriesAreListedFromAnywhereWithoutStartingADaemon() {
        box.repo().attempt("idle-work", "echo a > a");
        box.repo().ait("daemon", "stop").ok();

        assertThat(box.outside().ait("list", "--all").text()).containsPattern("idle-work +repo +done");
        assertThat(box.repo().ait("daemon", "status").text()).contains("stopped");
    }
}
