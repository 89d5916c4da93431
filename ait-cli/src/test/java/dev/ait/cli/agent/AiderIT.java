package dev.ait.cli.agent;

import static dev.ait.cli.support.AgentScenes.ADD;
import static dev.ait.cli.support.AgentScenes.GREET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Blame.Origin;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.FileKind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real Aider. */
class AiderIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);

    @Test
    void takesOverAnAttemptAndLeavesNoneOfItsOwnFilesInIt() {
        AgentScenes.handOver(model.aider(), model, "aider");

        AttemptDetail detail = repo.show("job");
        EvidenceSummary seen = detail.evidenceSummary();
        long replies = model.requests().lines().count();
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("hello.txt");
        assertThat(detail.files(FileKind.TOUCHED)).containsExactly("hello.txt");
        assertThat(detail.commits()).extracting(AttemptCommit::subject).containsExactly("Title of the briefing");
        assertThat(detail.attempt().agentModel()).isEqualTo("gpt-4o");
        assertThat(seen.prompts()).containsExactly(GREET);
        assertThat(List.of(seen.inputTokens() + seen.cachedTokens(), seen.outputTokens()))
                .containsExactly(140 * replies, 20 * replies);
        assertThat(seen.costUsd()).isPositive();
        assertThat(repo.git("status", "--porcelain")).isEmpty();
    }

    @Test
    @Extended
    void aTerminalSessionIsRecordedAndCommitsThatTheUserAskedForKeepTheirAuthor() {
        Tmux terminal = new Tmux(AgentScenes.wrapped(model.aider()))
                .enter("aider --auto-commits --yes-always --no-pretty $PWD/hello.txt");
        terminal.await("Added hello.txt to the chat").enter(GREET).await("Applied edit to hello.txt");
        terminal.enter(ADD).await("Applied edit to second.txt").enter("/exit").await("promote: ait promote");

        AttemptDetail detail = repo.show("aider");
        assertThat(detail.attempt().intentTitle()).isEqualTo(GREET);
        assertThat(detail.evidenceSummary().prompts()).containsExactly(GREET, ADD);
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("hello.txt", "second.txt");
        assertThat(repo.ait("attempt", "logs").text())
                .contains("Applied edit to hello.txt")
                .doesNotContain("\u001b");
        assertThat(repo.read("hello.txt")).isEqualTo("hello\n");

        repo.ait("attempt", "promote").ok();
        Blame.Line line = repo.ait("blame", "hello.txt:1", "--json")
                .as(Blame.class)
                .lines()
                .get(0);
        assertThat(line.origin()).isEqualTo(Origin.AGENT);
        assertThat(line.agentId()).isEqualTo("aider:main");
    }
}
