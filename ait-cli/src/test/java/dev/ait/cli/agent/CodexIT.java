package dev.ait.cli.agent;

import static dev.ait.cli.support.AgentScenes.ADD;
import static dev.ait.cli.support.AgentScenes.GREET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.AttemptDetail;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real Codex. */
class CodexIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);

    @Test
    void takesOverAnAttemptAndGoesOnAfterItsPromotion() {
        box.outside()
                .write("home/.config/ait/config.toml", "[prices.gpt-6-sol]\ninput = 10\ncached = 1\noutput = 100\n");
        Shell codex = AgentScenes.wrapped(model.codex());

        AgentScenes.handOver(codex, model, "codex");

        AttemptDetail first = AgentScenes.assertGreeted(repo, "job", "gpt-6-sol");
        assertThat(first.evidenceSummary().costUsd()).isCloseTo(5 * 3040e-6, within(1e-9));

        repo.ait("attempt", "promote", "job").ok();
        AgentScenes.assertPinned(repo);
        codex.run(
                        "codex",
                        "exec",
                        "-s",
                        "workspace-write",
                        "resume",
                        "--last",
                        "-c",
                        "model_reasoning_effort=xhigh",
                        ADD)
                .ok();

        AgentScenes.assertWentOn(repo, model, "job");
        assertThat(model.requests()).contains("\"effort\": \"xhigh\"");
    }

    @Test
    void anInteractiveSessionAsksNothingAndHasTheCheckoutsSetup() {
        Shell codex = AgentScenes.wrapped(AgentScenes.withLocalSetup(model.codex(), model, AgentScenes.SCRIPT));

        new Tmux(codex).enter("codex '" + GREET + "'").await("All done.");

        AgentScenes.assertLocalSetupSeen(
                model, repo.show("greet-the-world").attempt().workspace(), "AGENTS.md");
    }

    @Test
    void itsOwnChoiceOfDirectoryLeadsIntoTheWorktreeAndAForkCountsOnlyNewTokens() {
        Shell codex = AgentScenes.wrapped(model.codex());

        codex.in("sub").run("codex", "exec", "-C", repo.dir().toString(), GREET).ok();

        AttemptDetail first = AgentScenes.assertGreeted(repo, "greet-the-world", "gpt-6-sol");
        assertThat(first.evidenceSummary().costUsd()).isNull();

        String session = codex.sh("ls ~/.codex/sessions/*/*/*").text().replaceAll(".*(.{36})\\.jsonl", "$1");
        codex.run("codex", "exec", "fork", session, ADD).ok();

        AgentScenes.assertWentOn(repo, model, "greet-the-world");
    }
}
