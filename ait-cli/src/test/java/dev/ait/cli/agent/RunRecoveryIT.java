package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.FakeClaude;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.TimelineEntry;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A run and its hooks, when the daemon or the launcher dies or a payload is huge. */
class RunRecoveryIT {
    private static final String CALL =
            "{\"hook_event_name\":\"PostToolUse\",\"tool_name\":\"%s\",\"tool_input\":{\"command\":\"make\"},\"tool_response\":\"%s\"}";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    @ParameterizedTest
    @EnumSource
    void theAgentOutlivesItsDaemonAndNoHookIsLost(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        box.outside().write("home/call", CALL.formatted("Bash", "done"));
        RunningProcess run =
                claude.does("""
                echo begun; read -r line
                hook < "$HOME/call"; echo "hook said $?"; read -r line
                echo work > work.txt""").with("DUMMY_TOKEN", "kept-off-the-disk").start("claude", "-p", "Work");
        Await.until("the agent", () -> run.out().contains("begun"));
        box.killDaemon();
        // As if a hook had just tried to start a daemon, so that starting one is left to the finish.
        Disk.publish(box.state().resolve("start.stamp"), "\n", "rw-------");

        run.send("\n");
        Await.until("the hook", () -> run.out().contains("hook said 0"));
        assertThat(Disk.list(box.state().resolve("spool")))
                .singleElement()
                .satisfies(file ->
                        assertThat(file).content().contains("PostToolUse").doesNotContain("kept-off-the-disk"));

        run.finish().ok();
        assertThat(box.state().resolve("spool")).isEmptyDirectory();
        assertThat(claude.last().evidenceSummary().observedCommandsRun()).isEqualTo(1);
        assertThat(claude.last().commits()).hasSize(1);
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void workIsLeftAloneWhileTheAgentLivesAndSavedOnceItIsDeadToo(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        RunningProcess run =
                claude.does("echo draft > draft.txt; echo $$; exec sleep 600").start("claude", "-p", "Work");
        Await.until("the agent", () -> run.out().endsWith("\n"));
        ProcessHandle agent =
                ProcessHandle.of(Long.parseLong(run.out().strip())).orElseThrow();
        box.onClose(agent::destroyForcibly);
        Attempt attempt = claude.attempts().get(0);
        Await.until(
                "the agent's id in the lock",
                () -> Disk.list(box.state().resolve("runs")).stream()
                        .anyMatch(lock -> Disk.read(lock).orElse("").equals(run.out())));
        run.handle().destroyForcibly();
        Await.end(run.handle());

        // A new daemon checks on every run before it answers.
        box.killDaemon();
        box.repo()
                .with("AIT_HEARTBEAT_SECONDS", "1")
                .ait("attempt", "discard", attempt.id())
                .refused("still running");
        assertThat(claude.last().attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);
        assertThat(box.repo().in(attempt.workspace()).git("status", "--porcelain"))
                .isEqualTo("?? draft.txt");

        agent.destroyForcibly();
        Await.until("the reaper", () -> claude.last().attempt().reportedStatus() == ReportedStatus.CRASHED);
        assertThat(claude.last().files(FileKind.CHANGED)).containsExactly("draft.txt");
        assertThat(attempt.workspace().resolve("draft.txt")).hasContent("draft");
        assertThat(box.repo()
                        .sh("git for-each-ref --format='%(refname):draft.txt' refs/ait | git cat-file --batch")
                        .out())
                .contains("\ndraft\n");
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void hugePayloadsAreRecordedAndBlockNoLaterOne(LauncherKind client) {
        FakeClaude claude = new FakeClaude(box, client);
        box.outside().write("home/1", CALL.formatted("Large", "x".repeat(5_000_000)));
        box.outside().write("home/2", CALL.formatted("Huge", "é".repeat(10_000_000)));
        box.outside().write("home/3", CALL.formatted("Small", "x"));
        claude.does("for n in 1 2 3; do cat \"$HOME/$n\" | hook || exit; done")
                .run("claude", "-p", "Work")
                .ok();

        assertThat(box.repo()
                        .ait("attempt", "log", claude.attempts().get(0).id(), "--json")
                        .as(TimelineEntry[].class))
                .filteredOn(entry -> entry.tool() != null)
                .extracting(entry -> entry.tool() + " " + entry.text())
                .containsExactly("Large make", "Huge make", "Small make");
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void aHookThatFindsNoDaemonStartsOneForItsSpool(LauncherKind client) {
        AttemptCreated attempt = RawConnection.newAttempt(box.repo(), "work");
        box.killDaemon();
        client.install(box);
        CommandResult hook = box.repo()
                .with("AIT_ATTEMPT_ID", attempt.attemptId())
                .start("ait", "hook", "claude-code")
                .send(CALL.formatted("Bash", "done"))
                .finish()
                .ok();
        assertThat(hook.out() + hook.err()).isEmpty();

        Await.until(
                "an empty spool", () -> Disk.list(box.state().resolve("spool")).isEmpty());
        assertThat(box.repo().show("work").evidenceSummary().observedCommandsRun())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void aSpooledHookIsRedactedLikeALiveOne(LauncherKind client) {
        AttemptCreated attempt = RawConnection.newAttempt(box.repo(), "work");
        box.killDaemon();
        // The daemon that reads the spool is then started by a later command, which lacks the secrets.
        Disk.publish(box.state().resolve("start.stamp"), "\n", "rw-------");
        client.install(box);
        Shell agent =
                box.repo().with("MY_SERVICE_TOKEN", "plain-words-only").with("DB_PASSWORD", " a\"b\\c/d&e\nf-gh\n");
        String prompt = """
                {"hook_event_name":"UserPromptSubmit","session_id":"%s","prompt":"Use plain-words-only or a\\"b\\\\c\\/d\\u0026e\\nf-gh now"}""";

        agent.with("AIT_ATTEMPT_ID", attempt.attemptId())
                .start("ait", "hook", "claude-code")
                .send(prompt.formatted("wrapped"))
                .finish()
                .ok();
        agent.start("ait", "hook", "claude-code")
                .send(prompt.formatted("bare"))
                .finish()
                .ok();

        assertThat(box.repo().ait("attempt", "list", "--json").as(Attempt[].class))
                .hasSize(2)
                .allSatisfy(found -> {
                    assertThat(box.repo().show(found.id()).evidenceSummary().prompts())
                            .containsExactly("Use [REDACTED] or [REDACTED] now");
                    assertThat(found.name() + found.intentTitle()).doesNotContain("plain-words");
                });
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void aFrozenDaemonHoldsUpNeitherACommitNorAHook(LauncherKind client) {
        AttemptCreated attempt = RawConnection.newAttempt(box.repo(), "work");
        client.install(box);
        box.repo().ait("init").ok();
        ProcessHandle frozen = box.freezeDaemon();

        CommandResult commit = box.repo()
                .with("GIT_TRACE", "1")
                .run("git", "commit", "--allow-empty", "-m", "Mine")
                .ok();
        assertThat(commit.err()).contains("git commit").doesNotContain("hooks/");
        box.repo()
                .with("AIT_ATTEMPT_ID", attempt.attemptId())
                .start("ait", "hook", "claude-code")
                .send(CALL.formatted("Bash", "done"))
                .finish()
                .ok();

        assertThat(box.repo().show("work").evidenceSummary().observedCommandsRun())
                .isEqualTo(1);
        Await.end(frozen);
    }
}
