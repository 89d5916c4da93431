package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.Json;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.Request;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DeadRunReaperTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void theWorkOfARunThatDiedIsCheckpointed() {
        TestRun run = repo.agent("work");
        run.dir().write("a", "unsaved\n");
        run.die();

        sweep();

        assertThat(run.attempt().reportedStatus()).isEqualTo(ReportedStatus.CRASHED);
        assertThat(repo.checkout.git(
                        "show", "refs/ait/checkpoints/" + run.attempt().id() + ":a"))
                .isEqualTo("unsaved");
    }

    @Test
    void aLiveRunIsLeftAloneHoweverLongItIsSilent() {
        TestRun run = repo.agent("work");
        repo.clock.advance(Duration.ofDays(1));

        sweep();

        assertThat(run.attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);
    }

    @Test
    void aBackgroundAgentsWorkIsSavedAndCreditedWhenItsTurnEnds() {
        TestRun run = inBackground();
        run.dir().write("late.txt", "late\n");
        run.stop();

        sweep();

        assertThat(run.attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        repo.promote(run.attempt());
        assertThat(repo.services().blame.blame(repo.caller(), "late.txt", null).lines())
                .extracting(Blame.Line::agentId)
                .containsExactly("claude-code:manual");
    }

    @Test
    void aBackgroundServersHookFromAnotherDirectoryDoesNotEndTheTurn() {
        TestRun run = inBackground();
        String stop = Json.compact(Map.of("hook_event_name", "Stop", "last_assistant_message", "from another session"));

        repo.services()
                .hooks
                .accept(new Request.Hook(
                        Ids.next(),
                        "claude-code",
                        repo.clock.millis(),
                        repo.checkout.path().toString(),
                        run.dir().env(),
                        stop,
                        false));
        sweep();

        assertThat(run.attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);
        assertThat(repo.services().reader.timeline(run.attempt().id()))
                .extracting(TimelineEntry::text)
                .doesNotContain("from another session");
    }

    private TestRun inBackground() {
        List<String> argv = List.of(repo.outside.script("bin/claude", "exit 0").toString(), "--bg", "Later");
        RunSpec spec = RunSpec.of(repo.services().adapters.get("claude-code"), AgentCommand.typed(argv));
        TestRun run =
                new TestRun(repo, repo.caller(), repo.services().runStarter.start(repo.caller(), spec));
        run.finish();
        return run;
    }

    private void sweep() {
        repo.services().reaper.sweep(repo.caller(), Duration.ofMinutes(5));
    }
}
