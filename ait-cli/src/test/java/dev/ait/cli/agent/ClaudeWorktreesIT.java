package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Blame;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real Claude Code, under the wrapper, asks for worktrees. */
class ClaudeWorktreesIT {
    private static final String EDITS = "--permission-mode=acceptEdits";
    private static final String TOOLS = "--allowedTools=Bash,Agent,EnterWorktree,ExitWorktree";
    private static final String SCRIPT = """
            {"task-notification": [{"text": "Noted."}],
             "Go on": [{"text": "Going on."}],
             "SUBTASK": [{"write": "{cwd}/sub.txt", "content": "sub\\n"}, {"text": "Written."}],
             "": [{"tool": "Agent", "input": {"description": "Write the part", "prompt": "SUBTASK",
                                              "subagent_type": "general-purpose", "isolation": "worktree"}},
                  {"tool": "EnterWorktree", "input": {"name": "scrap"}},
                  {"shell": "echo scrap > scrap.txt"},
                  {"tool": "ExitWorktree", "input": {"action": "remove", "discard_changes": true}},
                  {"tool": "EnterWorktree", "input": {"name": "side"}},
                  {"shell": "echo side > side.txt"},
                  {"text": "All done."}]}""";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void eachWorktreeIsAnAttemptThatTheSummaryNames() {
        Shell claude = AgentScenes.wrapped(new OfflineModel(box, SCRIPT).claude());
        // These hooks ask for each worktree a second time.
        claude.ait("adapter", "setup", "claude-code").ok();
        repo.sh("git add -A && git commit -qm Settings").ok();

        repo.git("branch", "topic");
        repo.commit("elsewhere.txt", "not on the topic\n");

        String summary = claude.ait(
                        "run",
                        "--branch",
                        "topic",
                        "--format=text",
                        "--",
                        "claude",
                        "-p",
                        "Split the work",
                        EDITS,
                        TOOLS)
                .ok()
                .err();

        assertThat(summary)
                .containsSubsequence(
                        "did its work in other worktrees",
                        "write-the-part changed 1 file",
                        "scrap was discarded",
                        "side changed 1 file")
                .doesNotContain("changed nothing", "warning");
        assertThat(repo.ait("attempt", "diff", "scrap").text()).contains("+scrap");
        run(claude, "Go on", "--continue");
        assertThat(repo.show("split-the-work").evidenceSummary().prompts()).contains("Split the work", "Go on");
        assertThat(repo.ait("attempt", "list", "--json").json()).hasSize(4);

        repo.git("switch", "-q", "topic");
        repo.ait("attempt", "promote", "write-the-part").ok();
        repo.ait("attempt", "promote", "side").ok();
        assertThat(repo.git("log", "-2", "--format=%s").lines()).containsExactly("Split the work", "Write the part");
        assertThat(Stream.of("sub.txt", "side.txt")
                        .map(file -> repo.ait("blame", file, "--json")
                                .as(Blame.class)
                                .lines()
                                .get(0)))
                .extracting(Blame.Line::tool, Blame.Line::prompt)
                .containsExactly(tuple("Write", "Split the work"), tuple("Bash", "Split the work"));
    }

    @Test
    void theCommandThatClaudeCodePrintsAtItsExitGoesOnInTheWorktree() {
        OfflineModel model = new OfflineModel(box, """
                [{"tool": "EnterWorktree", "input": {"name": "side"}}, {"shell": "echo one > side.txt"}, {"text": "Done."}]""");
        Shell claude = AgentScenes.wrapped(model.claude());
        String session = "3f0c1b7e-52a4-4d19-9c6e-8b1d2a7f4e05";
        run(claude, "Work", "--session-id", session);
        model.script("""
                [{"shell": "echo two >> side.txt"}, {"text": "Done."}]""");

        String summary =
                run(claude, "More", "--worktree", "side", "--resume", session).err();

        assertThat(repo.git("show", "ait/side:side.txt")).isEqualTo("one\ntwo");
        assertThat(summary).contains("side changed 1 file (+2 -0)");
    }

    @Test
    void theUsersOwnHookMakesTheWorktreesAndAitSaysWhatItDidNotRecord() {
        Shell claude = AgentScenes.wrapped(new OfflineModel(box, """
                [{"tool": "EnterWorktree", "input": {"name": "side"}}, {"shell": "echo side > side.txt"}, {"text": "Done."}]""").claude());
        Path hook = box.outside().script("make", "git worktree add -q --detach ~/mine >&2; echo ~/mine");
        box.outside().write("home/.claude/settings.json", """
                {"hooks": {"WorktreeCreate": [{"hooks": [{"type": "command", "command": "%s"}]}]}}""".formatted(hook));

        String summary = run(claude, "Work", "-w", "outer").err();

        assertThat(box.outside().read("home/mine/side.txt")).isEqualTo("side\n");
        assertThat(summary).contains("did not run", "made the worktree 'side', whose work is in no attempt");
        repo.ait("attempt", "show", "side").refused("no attempt");
    }

    private static CommandResult run(Shell claude, String prompt, String... more) {
        return claude.run(Stream.concat(Stream.of("claude", "-p", prompt, EDITS, TOOLS), Stream.of(more))
                        .toArray(String[]::new))
                .ok();
    }
}
