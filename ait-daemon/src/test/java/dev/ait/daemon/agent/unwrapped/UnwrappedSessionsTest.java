package dev.ait.daemon.agent.unwrapped;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class UnwrappedSessionsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void blockRefusesAWriteAndNamesTheWorktreeToUse() {
        repo.configure("main_branch_policy = 'block'");
        hook("one", Map.of("hook_event_name", "UserPromptSubmit", "prompt", "Add a file"));

        Ack.HookAck reply = announceWrite("one", "new.txt");

        Attempt attempt = repo.services().finder.find(repo.caller(), "add-a-file");
        assertThat(reply.status()).isEqualTo(2);
        assertThat(reply.stderr())
                .contains("make this change to " + attempt.workspace().resolve("new.txt"));
    }

    @Test
    void blockLetsAnIgnoredFileBeWritten() {
        repo.configure("main_branch_policy = 'block'");
        repo.checkout.write(".gitignore", "*.log\n");

        assertThat(announceWrite("one", "notes.log")).isEqualTo(Ack.HookAck.SILENT);
    }

    @Test
    void allowingOneSessionDoesNotAllowAnother() {
        repo.configure("main_branch_policy = 'prompt'");

        repo.services().unwrapped.allow("one");

        assertThat(announceWrite("one", "new.txt").status()).isZero();
        assertThat(announceWrite("two", "new.txt").stderr()).contains("ait adapter allow two");
    }

    @Test
    void aBrokenConfigurationKeepsTheCheckoutProtected() {
        repo.services();
        repo.configure("main_branch_policy = ");

        assertThat(announceWrite("one", "new.txt").stderr()).contains("This checkout is protected");
    }

    private Ack.HookAck announceWrite(String session, String file) {
        return hook(
                session,
                Map.of("hook_event_name", "PreToolUse", "tool_name", "Write", "tool_input", Map.of("file_path", file)));
    }

    private Ack.HookAck hook(String session, Map<String, Object> fields) {
        Map<String, Object> payload = new HashMap<>(fields);
        payload.put("session_id", session);
        return repo.services()
                .hooks
                .accept(new Request.Hook(
                        Ids.next(),
                        "claude-code",
                        repo.clock.millis(),
                        repo.checkout.path().toString(),
                        repo.checkout.env(),
                        Json.compact(payload),
                        false));
    }
}
