package dev.ait.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Build;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Installs this build over the real 0.1.0 while that is in use. {@code .ci/build-release} builds the old release. */
class UpgradeIT {
    /** Stands in for Claude Code. {@code edit FILE TEXT} writes a line and reports it through the hook that ait has handed over. */
    private static final String CLAUDE = """
            hook() {
              printf '{"session_id":"conversation","cwd":"%s",%s}' "$PWD" "$1" |
                sh -c "$(sed -n 's/.*"PostToolUse".*"command": "\\(.*\\)"}]}].*/\\1/p' "$CLAUDE_CODE_PLUGIN_DIRS/hooks/hooks.json")"
            }
            call() { hook '"hook_event_name":"'$1'","tool_name":"Write","tool_use_id":"'$3'","tool_input":{"file_path":"'$PWD/$2'"}'; }
            edit() {
              hook '"hook_event_name":"UserPromptSubmit","prompt":"Write '$2'"'
              call PreToolUse "$@"; echo "$2" >> "$1"; call PostToolUse "$@"
            }
            await() { touch "$BOX/awaits-$1"; until [ -e "$BOX/$1" ] || [ ! -d "$BOX" ]; do sleep 0.1; done; }
            eval "$SCRIPT"
            hook '"hook_event_name":"Stop"'
            """;

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo().with("BOX", box.root().toString());
    private final ScriptedAgents agents = new ScriptedAgents(box);
    private final Path prefix = box.root().resolve("prefix");

    @Test
    void workInProgressGoesOnAndTheOldReleaseCanBeRestored() throws IOException {
        Path release = builtRelease();
        Disk.delete(box.state());
        install(release);
        box.link("ait", prefix.resolve("bin/ait"));
        box.outside().script("bin/claude", CLAUDE);
        repo.ait("init").ok();
        leaveAttempts();
        RunningProcess agent = claude(
                "edit live.txt before; await installed; edit live.txt beneath; await replaced; edit live.txt after");
        String plan = agents.plan(
                "first: echo 1 > first",
                "second: touch $BOX/second; await replaced; echo 2 > second",
                "third<first,second: cat first second > third");
        repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--detach").ok();
        Await.file(box.root().resolve("awaits-installed"));
        Await.file(box.root().resolve("second"));
        claude("edit landed.txt landed").finish().ok();
        repo.ait("attempt", "promote", attemptThatWrote("landed.txt")).ok();

        install(Tools.DIST);
        box.outside().write("installed", "");
        Await.file(box.root().resolve("awaits-replaced"));
        assertThat(repo.ait("show", "open").exits(2).err()).contains("ait 0.1.0 answered");
        repo.ait("daemon", "stop").ok();
        assertThat(repo.ait("--version").text())
                .isEqualTo("ait " + Build.current().version());
        assertThat(repo.show("open").attempt().workspace()).hasParent(repo.dir().resolve(".ait/worktrees"));
        box.outside().write("replaced", "");

        agent.finish().ok();

        repo.ait("swarm", "status", "--watch").ok();
        useTheHistory();
        finishTheAttempts();
        repo.ait("swarm", "merge").ok();
        assertThat(repo.read("third")).isEqualTo("1\n2\n");
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        repo.withFirstOnPath(repo.dir().resolve(".ait/bin")).ait("doctor").ok();
        String log = repo.read(".git/ait/daemon.log");
        assertThat(log.substring(log.indexOf("has stopped"))).doesNotContain(" cannot ");

        goBackTo(release);

        // With no swarm to keep it busy, the old daemon makes way unasked.
        install(Tools.DIST);
        Await.until(
                "the new daemon",
                () -> repo.ait("--version").text().endsWith(Build.current().version()));
        assertThat(repo.show("again").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
    }

    private void leaveAttempts() {
        repo.attempt("open", "echo open > open.txt");
        repo.attempt("clash", "echo theirs > hello.txt");
        repo.attempt("dropped", "echo dropped > dropped.txt");
        repo.commit("hello.txt", "ours\n");
        repo.ait("attempt", "rebase", "clash").refused("hello.txt");
        repo.ait("attempt", "discard", "dropped").ok();
    }

    private void useTheHistory() {
        assertThat(promptsOf("landed.txt")).containsExactly("Write landed");
        undo("promote");
        assertThat(repo.has("landed.txt")).isFalse();
        undo("discard");
        repo.ait("promote", "dropped").ok();
        assertThat(repo.read("dropped.txt")).isEqualTo("dropped\n");
    }

    private void finishTheAttempts() {
        repo.ait("promote", attemptThatWrote("live.txt")).ok();
        assertThat(promptsOf("live.txt")).containsExactly("Write before", "Write beneath", "Write after");

        repo.in(".ait/worktrees/clash")
                .sh("echo both > hello.txt && git add hello.txt")
                .ok();
        repo.ait("attempt", "rebase", "clash", "--continue").ok();
        repo.ait("promote", "clash").ok();
        assertThat(repo.read("hello.txt")).isEqualTo("both\n");

        String landed = attemptThatWrote("landed.txt");
        repo.with("SCRIPT", "edit landed.txt resumed")
                .ait("resume", landed, "Go on")
                .ok();
        repo.ait("promote", landed).ok();
        assertThat(promptsOf("landed.txt")).containsExactly("Write landed", "Write resumed");
    }

    /** Follows the manual. */
    private void goBackTo(Path release) throws IOException {
        repo.attempt("newer", "echo newer > newer.txt");
        repo.ait("daemon", "stop").ok();
        install(release);
        repo.ait("attempt", "list").refused("written by a newer ait", "left as it is");

        repo.sh(
                        "cd .git/ait && mkdir upgraded && mv state.sqlite3 upgraded/ && cp state.sqlite3.before-upgrade state.sqlite3")
                .ok();

        repo.ait("attempt", "promote", "open").ok();
        assertThat(repo.read("open.txt")).isEqualTo("open\n");
        assertThat(promptsOf("live.txt")).startsWith("Write before");
        repo.attempt("again", "echo again > again.txt");
        repo.ait("attempt", "promote", "again").ok();
        repo.ait("clean", "--yes").ok();
        assertThat(repo.git("show", "ait/newer:newer.txt")).isEqualTo("newer");
    }

    private RunningProcess claude(String script) {
        return repo.with("SCRIPT", script)
                .withFirstOnPath(repo.dir().resolve(".ait/bin"))
                .start("sh", "-c", "claude");
    }

    private String attemptThatWrote(String file) {
        return Stream.of(repo.ait("attempt", "list", "--json").ok().as(Attempt[].class))
                .filter(attempt -> Files.exists(attempt.workspace().resolve(file)))
                .filter(attempt -> attempt.agentId().startsWith("claude"))
                .findFirst()
                .orElseThrow()
                .id();
    }

    private void undo(String kind) {
        HistoryEntry entry = Stream.of(repo.ait("history", "--json").ok().as(HistoryEntry[].class))
                .filter(found -> found.kind().equals(kind))
                .findFirst()
                .orElseThrow();
        repo.ait("undo", entry.id()).ok();
    }

    private List<String> promptsOf(String file) {
        return repo.ait("blame", file, "--json").ok().as(Blame.class).lines().stream()
                .map(Blame.Line::prompt)
                .toList();
    }

    /** Renames the files into place, in the installer's order. It leaves out the class-data archive, which takes long to make. */
    private void install(Path tree) throws IOException {
        for (String file :
                List.of("lib/ait/jvm.options", "lib/ait/java", "lib/ait/ait.jar", "lib/ait/build", "bin/ait")) {
            Path target = prefix.resolve(file);
            Path staged = Files.createDirectories(target.getParent()).resolve(".staged");
            Files.copy(tree.resolve(file), staged, StandardCopyOption.COPY_ATTRIBUTES);
            Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private static Path builtRelease() {
        Path release = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", "/nonexistent"), "ait-releases/0.1.0");
        Disk.read(release.resolve("unavailable")).ifPresent(reason -> Assumptions.abort(reason.strip()));
        Tools.assume(Files.exists(release.resolve("bin/ait")), "ait 0.1.0 has not been built: see .ci/build-release");
        return release;
    }
}
