package dev.ait.cli.agent;

import static dev.ait.cli.support.AgentScenes.ADD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.agent.adapter.GlobalSetup;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.result.FileKind;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real Gemini CLI. */
class GeminiIT {
    private static final String RULES = "home/.gemini/trustedFolders.json";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);
    final Path extension = box.home().resolve(".gemini/extensions/ait");

    @BeforeEach
    void allowCommands() {
        box.outside().write("home/.config/ait/config.toml", "[agents.gemini]\nflags = ['--yolo']\n");
    }

    @Test
    @Extended
    void withoutTheExtensionItsChatFileIsTheEvidence() {
        AgentScenes.openEmptyAttempt(repo);
        Shell gemini = AgentScenes.withLocalSetup(model.gemini(), model, AgentScenes.SCRIPT);
        String rules = box.outside().read(RULES);

        CommandResult run = AgentScenes.resumeEmptyAttempt(gemini, model, "gemini");

        AgentScenes.assertLocalSetupSeen(model, repo.show("job").attempt().workspace(), "GEMINI.md");
        assertThat(box.outside().read(RULES)).isEqualTo(rules);

        assertThat(run.err()).contains("ait adapter setup gemini");
        assertThat(extension).doesNotExist();
        AgentScenes.assertGreeted(repo, "job", "gemini-2.5-pro");
        assertThat(repo.ait("attempt", "log").text()).containsOnlyOnce("run_shell_command (failed)");
    }

    @Test
    void aDistrustedCheckoutGainsNoTrustFromTheDirectoryAboveIt() {
        Shell gemini = AgentScenes.wrapped(model.gemini());
        box.outside()
                .write(RULES, "{\"%s\": \"TRUST_FOLDER\", \"%s\": \"DO_NOT_TRUST\"}".formatted(box.root(), repo.dir()));

        assertThat(gemini.run("gemini", "-p", AgentScenes.GREET).exits(55).err())
                .contains("not running in a trusted directory");
    }

    @Test
    void withTheExtensionHooksReportAndADiscardedConversationGoesOn() {
        Shell gemini = AgentScenes.wrapped(model.gemini());
        Caller user = new Caller(repo.dir(), gemini.env(), UserChannel.NONE);
        GlobalSetup setup = new Adapters().get("gemini").globalSetup().orElseThrow();
        assertThat(List.of(setup.install(user), setup.install(user))).containsExactly(true, false);

        AgentScenes.handOver(gemini, model, "gemini");

        AgentScenes.assertGreeted(repo, "job", "gemini-2.5-pro");
        assertThat(repo.ait("attempt", "log").text())
                .contains("startup")
                .containsOnlyOnce("run_shell_command (failed)");

        AgentScenes.assertPinned(repo.in(repo.show("job").attempt().workspace()));

        repo.ait("attempt", "discard", "job").ok();
        gemini.run("gemini", "--resume", "-y", "-p", ADD).ok();

        assertThat(AgentScenes.assertWentOn(repo, model, "job").files(FileKind.CHANGED))
                .contains("hello.txt");
        assertThat(setup.remove(user)).isTrue();
        assertThat(extension).doesNotExist();
    }
}
