package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Request;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ChannelGateTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    final TestRun run = repo.agent("job");
    final Attempt attempt = repo.services().finder.find(repo.caller(), "job");
    final ChannelGate gate = new ChannelGate(
            repo.services().repo,
            repo.services().adapters,
            repo.services()
                    .repo
                    .store()
                    .read(tx -> tx.runs().latest(attempt.id()))
                    .orElseThrow()
                    .id(),
            repo.caller());

    private static Request.Hook hook(String agent, String payload) {
        return new Request.Hook(
                "1", agent, 0, "/", Map.of("PATH", "/own", "AIT_ATTEMPT_ID", "another"), payload, false);
    }

    @Test
    void aHookCannotChooseItsAttemptEnvironmentDirectoryOrTranscript() {
        String climbing = repo.caller().env().get("HOME") + "/.claude/projects/../../notes.jsonl";

        Request.Hook admitted = (Request.Hook) gate.admit(hook(
                "claude-code",
                Json.compact(Map.of("cwd", repo.checkout.path().toString(), "transcript_path", climbing))));

        assertThat(admitted.env())
                .containsEntry("AIT_ATTEMPT_ID", attempt.id())
                .containsEntry("PATH", repo.caller().env().get("PATH"));
        assertThat(admitted.payload()).isEqualTo(Json.compact(Map.of("cwd", attempt.workspaceRef())));
    }

    @Test
    void refusesOtherRequestsAndEverythingOnceTheRunHasEnded() {
        Stream.of(
                        hook("codex", "{}"),
                        new Request.Subscribe(),
                        new Request.Command(List.of("attempt", "promote", "job"), "/", Map.of(), null, null, null),
                        new Request.Command(List.of("diff", "-C", "/"), "/", Map.of(), null, null, null))
                .forEach(request -> TestRepo.assertRefused(ErrorCode.NOT_APPROVED, () -> gate.admit(request)));

        run.finish();

        TestRepo.assertRefused(ErrorCode.WRONG_STATE, () -> gate.admit(hook("claude-code", "{}")));
    }
}
