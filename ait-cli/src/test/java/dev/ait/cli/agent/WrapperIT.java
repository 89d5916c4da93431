package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.FakeClaude;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Through {@code .ait/bin/claude}, an agent behaves as it does without ait. */
class WrapperIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    @ParameterizedTest
    @EnumSource
    void argumentsStreamsAndStatusPassUnchangedInTheCLocale(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        box.repo().write("args", "expanded\n");
        Shell shell = claude.does("""
                printf '[%s]' "$@" "$LC_ALL" "$ODD" "$JAVA_TOOL_OPTIONS" "${PWD##*/}"
                printf 'asking' >&2
                cat
                echo work > é.txt
                exit 7""");
        RunningProcess run = shell.in("sub")
                .with("LC_ALL", "C")
                .with("JAVA_TOOL_OPTIONS", "-Xnonsense")
                .start("sh", "-c", """
                odd=$(printf 'a\\377\\303\\251')
                ODD=$odd exec claude -p '' "$odd" @../args '${user.home}' -C / --json 'two
                lines' -- --help""");
        String arguments =
                "[-p][][a\udcffé][@../args][${user.home}][-C][/][--json][two\nlines][--][--help][C][a\udcffé][-Xnonsense][sub]";
        Await.until(
                () -> "unbuffered output, not " + run.out() + run.err(),
                () -> run.out().equals(arguments) && run.err().endsWith("asking"));

        byte[] noise = new byte[1_500_000];
        new Random(1).nextBytes(noise);
        CommandResult result = run.send(ByteStrings.decode(noise)).finish();
        assertThat(result.status()).as(result.err()).isEqualTo(7);
        assertThat(ByteStrings.encode(result.out().substring(arguments.length())))
                .isEqualTo(noise);
        assertThat(claude.last().attempt().resultExitCode()).isEqualTo(7);
        assertThat(claude.last().files(FileKind.CHANGED)).containsExactly("sub/é.txt");
        assertThat(box.repo().has("sub/é.txt")).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void theAgentOwnsTheTerminalAndAHangUpSavesItsWork(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        Tmux terminal = new Tmux(claude.does("""
                count=0
                trap 'count=$((count + 1))' INT
                echo draft > draft.txt
                [ -t 0 ] && [ -t 1 ] && [ -t 2 ] && echo "size $(stty size)"
                while :; do read -r word && echo "heard $word at $(stty size) after $count interrupts"; done"""));
        terminal.enter("claude").await("size 50 120");
        terminal.command("resize-window", "-x", "90", "-y", "30").ok();
        Await.until("the new size", () -> terminal.enter("one").screen().contains("heard one at 30 90"));
        terminal.press("C-c");
        // The shell may lose a line that arrives with the signal.
        Await.until(
                "the interrupt",
                () -> terminal.enter("two").screen().contains("heard two at 30 90 after 1 interrupts"));
        terminal.press("C-z").await("Stopped");
        terminal.enter("echo shell $((1 + 1))").await("shell 2");
        terminal.enter("fg");
        Await.until(
                "the agent to go on",
                () -> terminal.enter("three").screen().contains("heard three at 30 90 after 1 interrupts"));

        terminal.command("kill-server").ok();
        Await.until("the end of the run", () -> claude.last().attempt().endedAt() != null);
        AttemptDetail detail = claude.last();
        assertThat(detail.attempt().reportedStatus()).isEqualTo(ReportedStatus.FINISHED);
        assertThat(detail.outcome().outcomeClass()).contains("interrupted");
        assertThat(detail.commits()).isEmpty();
        assertThat(box.repo().ait("attempt", "diff", detail.attempt().id()).text())
                .contains("+draft");
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void aNestedCallStaysInItsAttemptWhichTheEnvironmentNames(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        Shell shell = claude.does("""
                echo "$AIT_ATTEMPT_ID" > "$2.txt"
                [ "$2" = inner ] || claude -p inner""");
        box.outside().sh("mkdir second && cp repo/.ait/bin/claude second/").ok();
        shell.withFirstOnPath(box.root().resolve("second"))
                .with("AIT_INTENT", "Nest")
                .with("AIT_COMMIT_MESSAGE", "Write both")
                .run("claude", "-p", "outer")
                .ok();

        assertThat(claude.attempts()).singleElement().satisfies(attempt -> {
            assertThat(attempt.intentTitle()).isEqualTo("Nest");
            assertThat(shell.git("log", "--format=%s", "main.." + attempt.branch()))
                    .isEqualTo("Write both");
            assertThat(shell.git("show", attempt.branch() + ":inner.txt")).isEqualTo(attempt.id());
            assertThat(shell.git("show", attempt.branch() + ":outer.txt")).isEqualTo(attempt.id());
        });
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void someCallsPassStraightThroughAndNoneRunsUnisolated(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        Shell shell = claude.does("echo \"$* in ${PWD##*/}\"; exit 3");
        for (String call : List.of("--version", "mcp list", "--model x --help")) {
            CommandResult result = shell.sh("claude " + call).exits(3);
            assertThat(result.out() + result.err()).isEqualTo(call + " in repo\n");
        }
        assertThat(shell.with("AIT_DISABLE", "1").run("claude", "hi").exits(3).out())
                .isEqualTo("hi in repo\n");

        assertThat(shell.in(box.home())
                        .run("claude", "hi")
                        .refused("has not run it", "not in a git repository", "AIT_DISABLE=1")
                        .out())
                .isEmpty();
        shell.git("checkout", "--orphan", "unborn");
        assertThat(shell.run("claude", "hi")
                        .refused("has not run it", "no commits")
                        .out())
                .isEmpty();
        assertThat(claude.attempts()).isEmpty();
    }

    @Test
    void aRepositoryThatWasNeverSetUpIsLeftAlone() {
        Shell shell = new FakeClaude(box, LauncherKind.NATIVE).does("echo \"$* in ${PWD##*/}\"; exit 3");
        Shell other = box.newRepository("other");
        other.git("worktree", "add", "-q", "../linked");

        for (String place : List.of("other", "linked")) {
            CommandResult result =
                    shell.in(box.root().resolve(place)).run("claude", "hi").exits(3);
            assertThat(result.out() + result.err()).isEqualTo("hi in " + place + "\n");
        }
        assertThat(other.has(".git/ait") || other.has(".ait")).isFalse();
    }

    @Test
    void anAgentFromTheConfigurationIsWrappedUnderItsName() {
        box.outside().script("bin/mytool", "echo \"$*\" > args.txt");
        box.outside().write("home/.config/ait/config.toml", """
                [agents.mytool]
                command = ["mytool", "run", "{task}"]
                [agents.scripted]
                command = ["sh", "-c", 'echo "$0" > task.txt', "{task}"]
                """);
        assertThat(box.repo().ait("init").text()).contains("for mytool\n");
        box.repo().ait("adapter", "setup", "scripted").ok();
        Shell shell = box.repo().withFirstOnPath(box.repo().dir().resolve(".ait/bin"));

        shell.run("mytool", "run", "Add a cache").ok();
        shell.run("scripted", "Fix", "the parser").ok();

        assertThat(shell.git("show", "ait/add-a-cache:args.txt")).isEqualTo("run Add a cache");
        assertThat(shell.git("show", "ait/fix-the-parser:task.txt")).isEqualTo("Fix the parser");
        assertThat(shell.show("add-a-cache").attempt().agentId()).isEqualTo("mytool:main");
        assertThat(shell.ait("status").text())
                .containsPattern("scripted +scripted +ready")
                .containsPattern("add-a-cache +done +\\+1 -0");
        assertThat(shell.git("status", "--porcelain")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void theAgentsHooksLearnWhichTerminalItIsIn(LauncherKind client) {
        Tools.assume(
                client == LauncherKind.NATIVE || Files.isDirectory(Path.of("/proc/self")), "Java needs /proc for this");
        Shell shell =
                new FakeClaude(box, client).does("[ \"$AIT_TERMINAL\" -ef /dev/stdin ] && echo \"same $((1 + 1))\"");

        new Tmux(shell).enter("claude").await("same 2").await("changed nothing");
    }
}
