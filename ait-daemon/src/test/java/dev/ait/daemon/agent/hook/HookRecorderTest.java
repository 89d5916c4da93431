package dev.ait.daemon.agent.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HookRecorderTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aSecretInAPromptIsRedacted() {
        Attempt attempt =
                repo.agent("work").prompt("Use ghp_" + "aB3".repeat(12)).attempt();

        assertThat(repo.services().reader.detail(attempt.id()).evidenceSummary().prompts())
                .containsExactly("Use [REDACTED]");
    }

    @Test
    void anAgentIsToldOnceThatAnotherAttemptChangedTheSameFile() {
        repo.attempt("other", "echo other > hello.txt");
        TestRun run = repo.agent("work");
        Map<String, Object> edit = Map.of("tool_name", "Edit", "tool_input", Map.of("file_path", "hello.txt"));

        assertThat(run.hook("PostToolUse", edit).stdout()).contains("has also changed hello.txt (other)");
        assertThat(run.hook("PostToolUse", edit).stdout()).isEmpty();
    }
}
