package dev.ait.daemon.agent.notify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.wire.ProgramResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AgentNoticesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void collectNotices() {
        repo.outside.write("told", "");
        repo.configure("[notify]\ncommand = 'printf \"%s\\n\" \"$AIT_EVENT|$AIT_TITLE|$AIT_MESSAGE\" >> ../told'\n");
    }

    /** A restart waits for the work in the background. */
    private List<String> told() {
        repo.restart();
        return repo.outside.read("told").lines().toList();
    }

    private TestRun agentWhoseUserTyped(Duration ago) throws IOException {
        repo.outside.write("tty", "");
        Path terminal = repo.outside.path().resolve("tty");
        Files.setAttribute(
                terminal, "lastAccessTime", FileTime.from(SystemClock.now().minus(ago)));
        repo.user.device = terminal.toString();
        return repo.agent("job");
    }

    @Test
    void aWaitAndATurnsEndAreToldOnceWithTheirTextAsData() {
        TestRun run = repo.agent("job").prompt("Work");
        run.hook("PermissionRequest", Map.of("tool_name", "Bash", "tool_input", Map.of("command", "rm $(touch hit)")));
        run.hook("Notification", Map.of("message", "Claude needs your permission"));
        run.edit("a", "a\n").hook("Stop", Map.of("last_assistant_message", "Added\na.\033[2J"));
        run.hook(
                "Notification",
                Map.of("message", "Claude is waiting for your input", "notification_type", "idle_prompt"));
        run.finish();

        assertThat(told())
                .containsExactlyInAnyOrder(
                        "waiting|job is waiting|Claude needs your permission: rm $(touch hit)",
                        "done|job is done|Added a. [2J");
        assertThat(repo.checkout.has("hit")).isFalse();
    }

    @Test
    void failuresAndCommandsWithoutHooksAreToldButAnInterruptionIsNot() {
        TestRun limited = repo.agent("limited").prompt("Work");
        limited.hook("StopFailure", Map.of("last_assistant_message", "API Error: 429"));
        limited.finish(new ProgramResult(1, false, null, null));
        repo.attempt("broken", "exit 3");
        repo.attempt("fine", "echo a > a");
        repo.agent("stopped").finish(new ProgramResult(130, true, null, null));

        assertThat(told())
                .containsExactlyInAnyOrder(
                        "failed|limited failed|API Error: 429",
                        "failed|broken failed|It exited with status 3",
                        "done|fine is done|It changed 1 file");
    }

    @Test
    void aTurnThatTheUserInterruptsIsOverButIsNoNews() {
        TestRun run = repo.agent("job").prompt("Work").edit("a", "a\n");
        run.hook("Interrupt", Map.of("source", "user", "via", "terminal"));

        repo.promote(run.attempt());

        assertThat(repo.checkout.read("a")).isEqualTo("a\n");
        assertThat(told()).isEmpty();
    }

    @Test
    void someoneWhoIsTypingInTheTerminalIsNotDisturbed() throws IOException {
        // The future keeps the outcome independent of how long the test takes.
        agentWhoseUserTyped(AgentNotices.ATTENTION.negated().plusSeconds(1))
                .prompt("Work")
                .stop()
                .finish(new ProgramResult(1, false, null, null));

        assertThat(told()).isEmpty();
    }

    @Test
    void someoneWhoHasStoppedTypingIsToldWhenTheirAttentionHasRunOut() throws IOException {
        TestRun run =
                agentWhoseUserTyped(AgentNotices.ATTENTION.minusSeconds(2)).prompt("Work");
        run.hook("Notification", Map.of("message", "Well?"));

        while (repo.outside.read("told").isEmpty()) {
            Pause.of(Duration.ofMillis(50));
        }
        assertThat(told()).containsExactly("waiting|job is waiting|Well?");
    }

    @Test
    void theDesktopGetsPlainTextAndAProjectsCommandNeedsApproval() {
        repo.configure("");
        repo.checkout.commit(".ait.toml", "[notify]\ncommand = 'echo unapproved >> ../told'\n");
        repo.outside.script("bin/notify-send", "printf '%s\\n' \"$@\" >> ../told");
        Map<String, String> env = new HashMap<>(repo.checkout.env());
        env.put("DISPLAY", ":none");

        TestRun.ofAgent(repo, repo.caller(new Dir(repo.checkout.path(), env)), "job")
                .hook("Stop", Map.of("last_assistant_message", "Fixed <a> & \\n"));

        assertThat(told()).containsExactly("--app-name=ait", "--", "repo: job is done", "Fixed &lt;a&gt; &amp; \\\\n");
    }

    @Test
    void aLaterDaemonStillKnowsWhereAnAgentWaits() {
        TestRun run = TestRun.ofAgent(repo, repo.caller(repo.checkout.with("TERM_PROGRAM", "vscode")), "waits");
        run.prompt("Go").hook("Notification", Map.of("message", "May I?"));

        assertThat(new AgentTerminals(repo.services().repo.layout())
                        .describe(run.attempt().id()))
                .contains("vscode");
    }
}
