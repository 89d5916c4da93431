package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real GitHub Copilot CLI. */
class CopilotIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);

    @Test
    void isRecordedOnceBesideClaudeCodesHooksAndResumesInTheWorktree() {
        Shell copilot = AgentScenes.wrapped(model.copilot());
        commitClaudeCodesHooks();
        box.outside().write("home/.config/ait/config.toml", "agents.copilot.flags = [\"--allow-tool=shell\"]\n");

        AgentScenes.handOver(copilot, model, "copilot");

        AttemptDetail first = AgentScenes.assertGreeted(repo, "job", "claude-sonnet-4.5");
        assertThat(first.files(FileKind.READ)).containsExactly("hello.txt");
        assertThat(repo.ait("attempt", "log").text()).containsOnlyOnce("Bash (failed)");

        repo.ait("attempt", "promote", "job").ok();
        AgentScenes.assertPinned(repo);
        copilot.run("copilot", "--allow-all-tools", "--continue", "-p", AgentScenes.ADD)
                .ok();

        AgentScenes.assertWentOn(repo, model, "job");
    }

    @Test
    void withoutTheWrapperItIsRecordedAsItselfAndCanBeResumedInAnAttempt() {
        Shell copilot = model.copilot();
        Shell wrapped = AgentScenes.wrapped(copilot);
        commitClaudeCodesHooks();
        String session = UUID.randomUUID().toString();
        copilot.ait("daemon", "start").ok();

        copilot.run("copilot", "--allow-all-tools", "--session-id", session, "-p", AgentScenes.GREET)
                .ok();

        Attempt bare = repo.ait("attempt", "list", "--json").as(Attempt[].class)[0];
        assertThat(bare.agentId()).startsWith("copilot:");
        assertThat(repo.show(bare.name()).files(FileKind.TOUCHED)).containsExactly("hello.txt");

        wrapped.run("copilot", "--allow-all-tools", "--resume", session, "-p", AgentScenes.ADD)
                .ok();

        assertThat(repo.dir().resolve("second.txt")).doesNotExist();
    }

    @Test
    void aPatchToAProtectedCheckoutIsRefusedWithTheReason() {
        Shell copilot = model.copilot()
                .with("COPILOT_PROVIDER_TYPE", "openai")
                .with("COPILOT_PROVIDER_WIRE_API", "responses")
                .with("COPILOT_PROVIDER_BASE_URL", model.url() + "/v1")
                .with("COPILOT_MODEL", "gpt-5.4");
        model.script("""
                [{"edit": "hello.txt", "old": "hello", "new": "hi"}]""");
        repo.write(".ait.toml", "main_branch_policy = \"prompt\"\n");
        copilot.ait("init").ok();
        repo.ait("adapter", "setup", "copilot").ok();

        copilot.run("copilot", "--allow-all-tools", "-p", AgentScenes.GREET).ok();

        assertThat(repo.read("hello.txt")).isEqualTo("hello\n");
        assertThat(model.requests()).contains("This checkout is protected");
    }

    private void commitClaudeCodesHooks() {
        repo.ait("adapter", "setup", "claude-code").ok();
        repo.git("add", ".claude");
        repo.git("commit", "-m", "Add hooks");
    }
}
