package dev.ait.cli.agent;

import static dev.ait.cli.support.AgentScenes.ADD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real OpenCode. */
class OpenCodeIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);

    @Test
    void takesOverAnAttemptAndGoesOnInItsWorktreeWhateverDirectoryIsNamed() {
        Shell openCode = AgentScenes.wrapped(model.openCode());

        AgentScenes.handOver(openCode, model, "opencode");

        AttemptDetail first = AgentScenes.assertGreeted(repo, "job", "claude-sonnet-4-5");
        assertThat(first.files(FileKind.READ)).containsExactly("hello.txt");
        assertThat(first.evidenceSummary().costUsd()).isPositive();
        assertThat(repo.ait("attempt", "log").text()).containsOnlyOnce("bash (failed)");

        repo.ait("attempt", "promote", "job").ok();
        AgentScenes.assertPinned(repo);
        openCode.run("opencode", "run", "--dir", repo.dir().toString(), "--continue", ADD)
                .ok();

        AgentScenes.assertWentOn(repo, model, "job");
    }
}
