package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Blame.Origin;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The main job, with the real Claude Code. */
class ClaudeCodeIT {
    private static final String SCRIPT = """
            [{"read": "hello.txt"},
             {"edit": "hello.txt", "old": "hello", "new": "hello, world"},
             {"write": "new.txt", "content": "written by the agent\\n"},
             {"shell": "echo from-shell > shell.txt"},
             {"shell": "exit 3"},
             {"text": "All done."}]""";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, SCRIPT);
    Shell wrapped;

    @BeforeEach
    void wrapClaude() {
        wrapped = AgentScenes.wrapped(model.claude());
    }

    @Test
    void printModeIsIsolatedRecordedPromotedAndFoundAgain() {
        String settings =
                "{\"hooks\":{\"Stop\":[{\"hooks\":[{\"type\":\"command\",\"command\":\"touch $HOME/own-hook\"}]}]}}";
        box.outside().write("home/.claude/settings.json", settings);

        CommandResult run = wrapped.run(
                        "claude",
                        "-p",
                        "Update the greeting",
                        "--permission-mode",
                        "acceptEdits",
                        "--allowedTools=Bash")
                .ok();

        assertThat(run.out()).isEqualTo("All done.\n");
        assertThat(run.err()).contains("changed 3 files", "ait promote update-the-greeting");
        assertThat(repo.read("hello.txt")).isEqualTo("hello\n");
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(box.home().resolve("own-hook")).exists();
        assertThat(box.home().resolve(".claude/settings.json")).hasContent(settings);

        AttemptDetail detail = repo.show("update-the-greeting");
        EvidenceSummary seen = detail.evidenceSummary();
        assertThat(detail.attempt().agentModel()).startsWith("claude-");
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("hello.txt", "new.txt", "shell.txt");
        assertThat(detail.files(FileKind.TOUCHED)).containsExactly("hello.txt", "new.txt");
        assertThat(detail.files(FileKind.READ)).containsExactly("hello.txt");
        assertThat(seen.prompts()).containsExactly("Update the greeting");
        assertThat(List.of(
                        seen.observedToolCalls(),
                        seen.observedFileReads(),
                        seen.observedFileWrites(),
                        seen.observedCommandsRun()))
                .containsExactly(5L, 1L, 2L, 2L);
        assertThat(List.of(seen.inputTokens(), seen.cachedTokens(), seen.outputTokens()))
                .containsExactly(600L, 240L, 120L);
        assertThat(seen.costUsd()).isPositive();
        assertThat(repo.ait("attempt", "log").text())
                .containsSubsequence("Update the greeting", "Read", "Edit", "Write", "Bash (failed)", "All done.");
        assertThat(repo.ait("attempt", "diff").text()).contains("+hello, world");

        repo.ait("attempt", "promote").ok();

        assertThat(repo.read("hello.txt")).isEqualTo("hello, world\n");
        Blame.Line line = repo.ait("blame", "hello.txt:1", "--json")
                .as(Blame.class)
                .lines()
                .get(0);
        assertThat(line.origin()).isEqualTo(Origin.AGENT);
        assertThat(line.tool()).isEqualTo("Edit");
        assertThat(line.attemptId()).isEqualTo(detail.attempt().id());
        assertThat(line.prompt()).isEqualTo("Update the greeting");
        assertThat(line.model()).isEqualTo(detail.attempt().agentModel());
        assertThat(repo.ait(
                                "query",
                                "agent.harness = \"claude-code\" AND files_touched = \"new.txt\" AND verified_status = \"promoted\"")
                        .text())
                .contains("update-the-greeting");
    }

    @Test
    void anInteractiveSessionTakesItsNameFromItsWork() {
        Tmux terminal = new Tmux(AgentScenes.withLocalSetup(wrapped, model, SCRIPT))
                .enter("claude --permission-mode acceptEdits --allowedTools=Bash");
        terminal.await("accept edits on")
                .type("Greet the world")
                .await("Greet the world")
                .press("Enter")
                .await("All done.");
        Await.until(
                "the end of the turn", () -> repo.ait("attempt", "log").text().contains("All done."));
        assertThat(repo.show("claude").attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);

        terminal.press("C-z").await("Stopped").enter("fg");
        Await.until(
                "Claude Code to come back",
                () -> terminal.screen().lastIndexOf("accept edits on")
                        > terminal.screen().lastIndexOf("Stopped"));
        terminal.type("/exit").await("/exit").press("Enter").await("ait promote greet-the-world");
        terminal.enter("echo status=$?").await("status=0");

        AttemptDetail detail = repo.show("claude");
        AgentScenes.assertLocalSetupSeen(model, detail.attempt().workspace(), "CLAUDE.md", "CLAUDE.local.md");
        assertThat(detail.attempt().intentTitle()).isEqualTo("Greet the world");
        assertThat(detail.commits())
                .singleElement()
                .extracting(AttemptCommit::subject)
                .isEqualTo("Greet the world");
        assertThat(detail.evidenceSummary().observedToolCalls()).isEqualTo(5);
        assertThat(repo.ait("attempt", "logs").text()).isEqualTo("> Greet the world\nAll done.");
        assertThat(repo.read("hello.txt")).isEqualTo("hello\n");
    }

    @Test
    void aWaitingAgentNotifiesShowsInTheListAndCanRenameItsOwnAttempt() {
        model.script("""
                {"Tidy": [{"shell": "touch tidy.txt && ait attempt rename neat"}, {"text": "Tidied."}], "": [{"text": "Looks fine."}]}""");
        box.outside().write("told", "");
        box.outside()
                .write(
                        "home/.config/ait/config.toml",
                        "[notify]\ncommand = 'echo \"$AIT_TITLE: $AIT_MESSAGE\" >> ../told'\n");
        box.link("tmux", Tools.require("tmux"));
        Tmux terminal =
                new Tmux(wrapped).enter("claude --permission-mode default").await("for shortcuts");
        terminal.type("review my changes")
                .await("review my changes")
                .press("Enter")
                .await("Looks fine.");
        terminal.type("Tidy up").await("Tidy up").press("Enter").await("Do you want");

        String request = "Claude needs your permission: touch tidy.txt";
        Await.until("the notification", () -> box.outside().read("told").contains("claude is waiting: " + request));
        assertThat(repo.ait("status").text()).contains(request);

        terminal.press("Enter").await("Tidied.");
        Await.until("the next notification", () -> box.outside().read("told").contains("neat is done: Tidied."));
        terminal.type("/exit").await("/exit").press("Enter").await("ait promote neat");

        assertThat(repo.show("claude").attempt().workspace()).endsWithRaw(Path.of("claude"));
        assertThat(repo.git("log", "--format=%s", "main..ait/neat")).isEqualTo("Tidy up");
    }

    @Test
    void takesOverAnAttemptAndGoesOnWithoutCountingTokensOrCostTwice() {
        model.script(AgentScenes.SCRIPT);
        box.outside().write("home/.config/ait/config.toml", "[agents.claude]\nflags = ['--allowedTools=Bash']\n");

        AgentScenes.handOver(wrapped, model, "claude");

        double fiveReplies = AgentScenes.assertGreeted(repo, "job", "claude-")
                .evidenceSummary()
                .costUsd();

        repo.ait("attempt", "promote", "job").ok();
        wrapped.in("sub")
                .run("claude", "-c", "--fork-session", "--permission-mode", "acceptEdits", "-p", AgentScenes.ADD)
                .ok();

        assertThat(AgentScenes.assertWentOn(repo, model, "job")
                        .evidenceSummary()
                        .costUsd())
                .isCloseTo(fiveReplies * 7 / 5, within(1e-6));
    }

    @Test
    void aConversationFromBeforeAitGoesOnInAnAttempt() {
        model.script("""
                {"Write": [{"write": "word.txt", "content": "zeppelin\\n"}, {"text": "Written."}], "": [{"text": "Noted."}]}""");
        wrapped.with("AIT_DISABLE", "1")
                .run("claude", "-p", "Remember the zeppelin")
                .ok();

        wrapped.run("claude", "-c", "-p", "Write it down", "--permission-mode", "acceptEdits")
                .ok();
        wrapped.run("claude", "-c", "-p", "And now?").ok();

        assertThat(model.requests().lines().filter(request -> request.contains("And now?")))
                .isNotEmpty()
                .allMatch(request -> request.contains("Remember the zeppelin") && request.contains("Write it down"));
        assertThat(repo.ait("attempt", "list", "--json").json()).hasSize(1);
        assertThat(repo.ait("diff").text()).contains("+zeppelin");
        assertThat(repo.has("word.txt")).isFalse();
    }

    @Test
    void theVersionPassesStraightThrough() {
        CommandResult version = wrapped.run("claude", "--version");

        assertThat(version.text()).contains("Claude Code");
        assertThat(version.err()).isEmpty();
        assertThat(repo.ait("attempt", "list", "--json").json()).isEmpty();
    }
}
