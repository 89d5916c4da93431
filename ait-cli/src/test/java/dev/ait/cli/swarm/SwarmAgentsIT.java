package dev.ait.cli.swarm;

import static dev.ait.cli.support.ScriptedAgents.states;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.Json;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Swarm;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Swarms of the real Claude Code and Codex, against the offline model server. */
class SwarmAgentsIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void claudeAndCodexShareATaskAndReviewEachOthersWorkWithinABudget() {
        OfflineModel model = new OfflineModel(box, """
                {"Split this task": [{"text": "{\\"subtasks\\": [{\\"id\\": \\"a\\", \\"task\\": \\"Write alpha\\"}, {\\"id\\": \\"b\\", \\"task\\": \\"Write beta\\", \\"depends_on\\": [\\"a\\"]}]}"}],
                 "Spend": [{"write": "{cwd}/spent.txt", "content": "spent\\n"}, {"text": "Late.", "delay": 300}],
                 "+polite": [{"text": "[APPROVED] Good."}],
                 "Review commit": [{"text": "Not yet.\\n[REVISE] Be polite."}],
                 "needs these changes": [{"write": "{cwd}/manners.txt", "content": "polite\\n"}, {"text": "[REVIEW] Again."}],
                 "Write beta": [{"write": "{cwd}/beta.txt", "content": "beta\\n"}, {"text": "Done."}],
                 "Write alpha": [{"write": "{cwd}/alpha.txt", "content": "alpha\\n"}, {"text": "Done."}],
                 "Greet": [{"write": "{cwd}/greeting.txt", "content": "hey\\n"}, {"text": "[REVIEW] The greeting."}]}""");
        Shell both = model.claude().with("OPENAI_API_KEY", model.codex().env().get("OPENAI_API_KEY"));

        Swarm swarm = both.ait(
                        "swarm",
                        "run",
                        "Two letters",
                        "--agent",
                        "claude",
                        "--agent",
                        "codex",
                        "--yes",
                        "--auto-merge",
                        "--json")
                .ok()
                .as(Swarm.class);

        assertThat(states(swarm)).containsExactly("a merged", "b merged");
        assertThat(swarm.subtasks())
                .allSatisfy(task -> assertThat(task.tokens()).isPositive());
        assertThat(both.ait("blame", "alpha.txt", "--json")
                        .as(Blame.class)
                        .lines()
                        .get(0)
                        .agentId())
                .startsWith("claude-code:");
        assertThat(both.ait("blame", "beta.txt", "--json")
                        .as(Blame.class)
                        .lines()
                        .get(0)
                        .agentId())
                .startsWith("codex:");

        Swarm review = both.ait("review", "Greet", "--maker", "codex", "--checker", "claude", "--auto-merge", "--json")
                .ok()
                .as(Swarm.class);

        assertThat(review.subtasks().get(0).rounds())
                .extracting(ReviewRound::feedback)
                .containsExactly("Be polite.", "Good.");
        assertThat(both.git("diff", "--name-only", "HEAD^").lines()).containsExactly("greeting.txt", "manners.txt");

        Swarm spent = both.ait(
                        "swarm",
                        "run",
                        "Spend",
                        "--best-of",
                        "2",
                        "--agent",
                        "claude",
                        "--agent",
                        "codex",
                        "--max-tokens",
                        "100",
                        "--json")
                .exits(1)
                .as(Swarm.class);

        assertThat(spent.subtasks())
                .allSatisfy(task -> assertThat(task.reason()).contains("of a budget of 100"));
    }

    @Test
    void claudeGoesOnAfterARateLimitAndMayRunTheCheckButNothingElse() {
        OfflineModel model = new OfflineModel(box, """
        {"cut short": [{"shell": "./check.sh"}, {"shell": "./check.sh more"},
                       {"write": "{cwd}/answer", "content": "yes\\n"}, {"text": "Done."}],
         "Answer": [{"error": 429}]}""");
        Shell claude = model.claude().with("CLAUDE_CODE_MAX_RETRIES", "0");
        box.outside().write("home/.config/ait/config.toml", "[swarm]\nretry_seconds = 0\n");
        claude.script("check.sh", "echo \"ran $1\" >> %s/runs; test -e answer".formatted(box.root()));
        claude.git("add", "check.sh");
        claude.git("commit", "-m", "Check");

        Swarm swarm = claude.ait(
                        "swarm",
                        "run",
                        "Answer",
                        "--best-of",
                        "1",
                        "--agent",
                        "claude",
                        "--check",
                        "./check.sh",
                        "--json")
                .ok()
                .as(Swarm.class);

        // Once for the agent, once for the gate and once on the base.
        assertThat(box.outside().read("runs")).isEqualTo("ran \n".repeat(3));
        assertThat(swarm.subtasks().get(0).refused()).containsExactly("./check.sh more");
        assertThat(claude.ait("attempt", "log", swarm.subtasks().get(0).attemptName())
                        .text())
                .containsPattern("refused +./check.sh more");
    }

    @ParameterizedTest
    @CsvSource({"claude, Bash", "gemini, run_shell_command", "copilot, bash"})
    void anAgentMayRunACheckWithAStarButNotWhatTheStarMatches(String agent, String tool) {
        String check = "./check.sh *.txt && ./check.sh \"a.b\"";
        OfflineModel model = new OfflineModel(
                box,
                Json.compact(Stream.of(check, "./check.sh other.txt", "./check.sh *.txt more")
                        .map(command ->
                                Map.of("tool", tool, "input", Map.of("command", command, "description", "Check")))
                        .toList()));
        Shell shell = switch (agent) {
            case "claude" -> model.claude();
            case "gemini" -> model.gemini();
            default -> model.copilot();
        };
        shell.script(
                "check.sh", "if test -n \"$AIT_UNATTENDED\"; then echo \"$*\" >> %s/runs; fi".formatted(box.root()));
        shell.git("add", "check.sh");
        shell.git("commit", "-m", "Check");

        Swarm swarm = shell.ait(
                        "swarm", "run", "Answer", "--best-of", "1", "--agent", agent, "--check", check, "--json")
                .exits(1)
                .as(Swarm.class);

        assertThat(box.outside().read("runs")).isEqualTo("hello.txt\na.b\n");
        assertThat(swarm.subtasks().get(0).refused()).containsExactly("./check.sh other.txt", "./check.sh *.txt more");
    }
}
