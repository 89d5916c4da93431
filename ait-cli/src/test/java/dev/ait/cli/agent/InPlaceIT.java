package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Blame;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real agents in the user's own checkout. */
class InPlaceIT {
    private static final String WORK = """
            [{"write": "new.txt", "content": "by the agent\\n"}, {"shell": "echo by a command >> hello.txt"}, {"text": "Done."}]""";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, WORK);

    @Test
    void claudeCodeThroughItsWrapper() {
        Shell claude = AgentScenes.wrapped(model.claude()).with("AIT_IN_PLACE", "1");
        repo.write("hello.txt", "mine\n");

        CommandResult run = claude.run("claude", "-p", "Work", "--permission-mode=acceptEdits", "--allowedTools=Bash")
                .ok();

        assertThat(run.err()).contains("changed 2 files (+2 -0) in your checkout");
        assertCredited("claude-code");
    }

    @Test
    void codexWithoutItsWrapper() {
        Shell codex = setUp(model.codex(), "codex");

        codex.run("codex", "exec", "--dangerously-bypass-hook-trust", "-s", "workspace-write", "Work")
                .ok();

        assertCredited("codex");
    }

    @Test
    void geminiWithoutItsWrapper() {
        setUp(model.gemini(), "gemini").run("gemini", "--yolo", "-p", "Work").ok();

        assertCredited("gemini");
    }

    @Test
    @Extended
    void openCodeWithoutItsWrapper() {
        setUp(model.openCode(), "opencode").run("opencode", "run", "Work").ok();

        assertCredited("opencode");
        repo.ait("adapter", "setup", "opencode", "--remove").ok();
        assertThat(repo.has(".opencode/plugins/ait.js")).isFalse();
    }

    private Shell setUp(Shell agent, String adapter) {
        repo.ait("adapter", "setup", adapter).ok();
        repo.write("hello.txt", "mine\n");
        return agent;
    }

    private void assertCredited(String adapter) {
        repo.sh("git add hello.txt new.txt && git commit -qm Work").ok();

        assertThat(Stream.of("hello.txt", "new.txt")
                        .flatMap(file -> repo.ait("blame", file, "--json").ok().as(Blame.class).lines().stream())
                        .map(line -> "%s: %s %s %s"
                                .formatted(
                                        line.text(),
                                        line.evidence().text(),
                                        line.prompt(),
                                        String.valueOf(line.agentId()).split(":", 2)[0])))
                .containsExactly(
                        "mine: none null null",
                        "by a command: tool Work " + adapter,
                        "by the agent: tool Work " + adapter);
    }
}
