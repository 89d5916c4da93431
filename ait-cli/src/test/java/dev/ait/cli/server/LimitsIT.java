package dev.ait.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.TimelineEntry;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The limits of docs/limits.md that no other test reaches: up to each all works, and past it comes a refusal. */
class LimitsIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void textsAndFilesOfUsers() {
        repo.ait("intent", "new", "t".repeat(10_000), "--description", "d".repeat(100_000), "--tag", "g".repeat(200))
                .ok();
        assertRefused("10000", "intent", "new", "t".repeat(10_001));
        assertRefused("100000", "intent", "new", "t", "--description", "d".repeat(100_001));
        assertRefused("200", "intent", "new", "t", "--tag", "g".repeat(201));
        repo.attempt("n".repeat(60), "touch file");
        assertRefused("60", "run", "--name", "n".repeat(61), "--", "true");
        assertRefused("40", "attempt", "mark", "n".repeat(60), "m".repeat(41));
        assertRefused("65536", "memory", "note", "add", "n".repeat(65_537));
        assertRefused("1000", "memory", "search", "word", "--limit", "1001");
        assertRefused("65536", "query", " ".repeat(65_537));
        assertRefused("50", "query", "(".repeat(30_000));

        new ScriptedAgents(box);
        assertRefused("100", "swarm", "run", "--agent", "sh", "--tasks", file("true\n".repeat(101)));
        assertRefused("16000", "swarm", "run", "--agent", "sh", "--tasks", file("t".repeat(16_001)));
        assertRefused("error", "swarm", "run", "--agent", "sh", "--tasks", file("{\"a\":".repeat(100_000)));

        repo.commit("large.txt", "a line\n".repeat(2_400_000));
        assertRefused("16 MiB", "blame", "large.txt");
        repo.write(".ait.toml", "#".repeat((4 << 20) + 1));
        assertRefused("4 MiB", "config", "show");
        for (String deep : List.of(
                "a = " + "[".repeat(100_000), "a = " + "{a = ".repeat(100_000), "a.".repeat(100_000) + "a = 1")) {
            repo.write(".ait.toml", deep);
            assertRefused(".ait.toml", "config", "show");
        }
    }

    @Test
    void eventsAndHooks() throws IOException {
        AttemptCreated attempt = RawConnection.newAttempt(repo, "work");
        try (RawConnection wire = new RawConnection(box)) {
            assertThat(wire.ask(RawConnection.toolCall(attempt, "i".repeat(1024)))
                            .toString())
                    .contains("\"ok\":true");
            assertThat(wire.ask(RawConnection.toolCall(attempt, "i".repeat(1025)))
                            .toString())
                    .contains("at most 1024");
            String files = String.join(",", Collections.nCopies(10_001, "{'path':'a','access':'read'}"));
            String call = "{'tool_name':'T','category':'read','duration_ms':%d,'success':true,'files':[%s]}";
            assertThat(wire.ask(RawConnection.event(attempt, "many", "tool_event", call.formatted(1L, files)))
                            .toString())
                    .contains("at most 10000");
            assertThat(wire.ask(RawConnection.event(attempt, "long", "tool_event", call.formatted((1L << 40) + 1, "")))
                            .toString())
                    .contains("from 0 to " + (1L << 40));
        }

        String prompt = "{\"hook_event_name\":\"UserPromptSubmit\",\"prompt\":\"%s\",\"deep\":%s";
        repo.with("AIT_ATTEMPT_ID", attempt.attemptId())
                .start("ait", "hook", "claude-code")
                .send(prompt.formatted("p".repeat(70_000), "{\"a\":".repeat(100_000)))
                .finish()
                .ok();
        assertThat(repo.ait("attempt", "log", "work", "--json").as(TimelineEntry[].class))
                .filteredOn(entry -> entry.kind().equals("prompt"))
                .singleElement()
                .satisfies(entry -> assertThat(entry.text()).hasSize(65_536).endsWith("p…"));
    }

    private String file(String content) {
        return box.outside().write("input", content).toString();
    }

    private void assertRefused(String limit, String... arguments) {
        CommandResult result = repo.ait(arguments);
        assertThat(Texts.clip(result.err(), 2000))
                .contains("error: ", limit)
                .doesNotContain("bug")
                .hasSizeLessThan(2000);
        assertThat(result.status()).isIn(1, 2);
    }
}
