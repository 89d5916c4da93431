package dev.ait.daemon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.Request;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpoolTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @ParameterizedTest
    @ValueSource(strings = {"mkdir 1.json", "echo '{\"type\":\"hook\"}' > 1.json", "echo null > 1.json"})
    void aBadFileDoesNotHoldUpTheHooksBehindIt(String damage) {
        Attempt attempt = repo.agent("work").attempt();
        Dir spool = repo.outside.in(repo.services().repo.layout().spool().toString());
        spool.write(
                "2.json",
                Json.compact(new Request.Hook(
                        "2",
                        "claude-code",
                        repo.clock.millis(),
                        attempt.workspaceRef(),
                        Map.of(Caller.ATTEMPT_VARIABLE, attempt.id()),
                        "{\"hook_event_name\":\"UserPromptSubmit\",\"prompt\":\"Spooled\"}",
                        false)));
        spool.sh(damage);

        repo.services().hooks.drainSpool();

        assertThat(repo.services().reader.timeline(attempt.id()))
                .extracting(TimelineEntry::text)
                .contains("Spooled");
        assertThat(spool.path()).isEmptyDirectory();
    }
}
