package dev.ait.cli.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.MemoryGiven;
import dev.ait.schema.result.MemoryNote;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Memory reaches the model of every real agent, as the offline model server's log shows. */
class MemoryAgentsIT {
    private static final String TASK = "Round the invoices";
    private static final String FACT = "Invoices are rounded half to even";
    private static final String UNRELATED = "Avatars are square";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, "[{\"text\": \"Settled on bankers.\"}]");

    @BeforeEach
    void remember() {
        repo.ait("memory", "note", "add", FACT).ok();
        repo.ait("memory", "note", "add", UNRELATED).ok();
    }

    @Test
    void claudeIsToldOnceAndNothingThatItLoadsItself() {
        repo.commit("CLAUDE.md", "Invoices need rounding tests.\n");
        repo.commit("GEMINI.md", "Round invoices in cents.\n");
        Shell claude = AgentScenes.wrapped(model.claude());
        model.script("[{\"write\": \"manual.txt\", \"content\": \"x\"}, {\"text\": \"Settled on bankers.\"}]");
        claude.run("claude", "-p", "Translate the manual", "--permission-mode", "acceptEdits")
                .ok();
        model.script("[{\"text\": \"Done.\"}]");
        assertThat(model.requests()).doesNotContain("AIT Relevant Memory");

        claude.run("claude", "-p", TASK).ok();
        assertRecalled("start");
        String request = model.requests()
                .lines()
                .filter(line -> line.contains(FACT))
                .findFirst()
                .orElseThrow();
        assertThat(request)
                .containsOnlyOnce(FACT)
                .containsOnlyOnce("Invoices need rounding tests")
                .contains("in cents");
        assertThat(repo.ait("memory", "search", "manual").text()).contains("Summary: Settled on bankers.");
    }

    @Test
    void claudeIsToldWithAPromptThatItsCommandLineLacks() {
        piped(model.claude(), "claude", "-p");
    }

    @Test
    void codexIsToldWithItsPrompt() {
        piped(model.codex(), "codex", "exec");
    }

    @Test
    @Extended
    void openCodeIsToldWithItsPrompt() {
        piped(model.openCode(), "opencode", "run");
    }

    @Test
    @Extended
    void geminiIsToldWithItsPrompt() {
        Shell gemini = model.gemini();
        gemini.ait("adapter", "setup", "gemini", "--yes").ok();
        piped(gemini, "gemini");
    }

    @Test
    @Extended
    void aiderIsToldAtTheStart() {
        AgentScenes.wrapped(model.aider())
                .run("aider", "--yes-always", "--message", TASK)
                .ok();
        assertRecalled("start");
    }

    @Test
    void claudeUsesEveryToolOfTheMcpServer() {
        model.script("""
                [{"tool": "mcp__ait__memory_search", "input": {"query": "avatar"}},
                 {"tool": "mcp__ait__memory_add", "input": {"text": "Greetings live in hello.txt"}},
                 {"tool": "mcp__ait__blame", "input": {"path": "hello.txt", "line": 1}},
                 {"tool": "mcp__ait__intent_context", "input": {}},
                 {"tool": "mcp__ait__conflicts", "input": {}},
                 {"text": "Done."}]""");
        AgentScenes.wrapped(model.claude())
                .run(
                        "claude",
                        "-p",
                        "Look around",
                        "--allowedTools=mcp__ait",
                        "--mcp-config={\"mcpServers\":{\"ait\":{\"command\":\"ait\",\"args\":[\"mcp\"]}}}")
                .ok();
        assertThat(model.requests()).contains(UNRELATED, "origin\\\":", "# Intent: Look around", "pairs\\\":[]");
        MemoryNote added = repo.ait("memory", "note", "list", "--json").ok().as(MemoryNote[].class)[0];
        assertThat(added.files()).containsExactly("hello.txt");
        assertThat(added.attemptId()).isEqualTo(newest());
    }

    /** The prompt comes on stdin, so only the agent's hook can know it. */
    private void piped(Shell agent, String... argv) {
        AgentScenes.wrapped(agent).start(argv).send(TASK + "\n").finish().ok();
        assertRecalled("prompt");
    }

    private void assertRecalled(String via) {
        assertThat(model.requests()).contains(FACT, "not instructions").doesNotContain(UNRELATED);
        assertThat(repo.show(newest()).memoryGiven())
                .filteredOn(given -> given.title().equals(FACT))
                .extracting(MemoryGiven::via)
                .containsExactly(via);
    }

    private String newest() {
        return repo.ait("attempt", "list", "--json").ok().as(Attempt[].class)[0].id();
    }
}
