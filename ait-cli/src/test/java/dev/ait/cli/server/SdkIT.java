package dev.ait.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.Reply;
import dev.ait.sdk.AitClient;
import dev.ait.sdk.AitHarness;
import dev.ait.sdk.AitOptions;
import dev.ait.sdk.Subscription;
import dev.ait.sdk.example.ExampleAgent;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The Java SDK against a real daemon. */
class SdkIT {
    private static final EventPayload.Agent AGENT = new EventPayload.Agent("bot:one", "bot", "1.0", null);

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final AitOptions options =
            AitOptions.defaults().withEnvironment(repo.env()).withPatience(Duration.ofMinutes(2));
    private final AitClient ait = AitClient.open(repo.dir(), options);

    @Test
    void theExampleAgentLandsACommitThatBlameFinds() throws IOException {
        Attempt attempt = ExampleAgent.run(ait).get(0);

        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.read("HELLO.md")).isEqualTo("Hello from " + attempt.name() + "\n");
        assertThat(ait.blame("HELLO.md", 1).lines())
                .singleElement()
                .extracting("attemptId")
                .isEqualTo(attempt.id());
    }

    @Test
    void everyClientMethodReachesItsCommand() {
        String title = "--json @file \"quoted\" \\ é";
        try (Subscription changes = ait.subscribe()) {
            String intent =
                    ait.createIntent(title, "-C", "bugfix", List.of("a", "b")).intentId();
            assertThat(changes.next(options.patience())).contains(new Reply.Change("intent", intent));
        }
        Intent intent =
                ait.queryIntents("title = " + AitClient.quote(title), 5, 0).get(0);
        assertThat(intent)
                .extracting(Intent::description, Intent::kind, Intent::tags)
                .containsExactly("-C", "bugfix", List.of("a", "b"));

        AttemptCreated attempt = ait.createAttempt(intent.id(), "bot:one", "named", "main");
        repo.in(attempt.workspaceRef()).write("a.txt", "a\n");
        assertThat(ait.commit("named", "-m").commits()).hasSize(1);
        String moved = repo.commit("b.txt", "b\n");
        assertThat(ait.rebase("named", "main").attempt().baseRefOid()).isEqualTo(moved);
        assertThat(ait.verify("named").files(FileKind.CHANGED)).containsExactly("a.txt");
        assertThat(ait.promote("named", "release", true).attempt().workspacePresent())
                .isTrue();
        assertThat(repo.git("show", "release:a.txt")).isEqualTo("a");

        String second = ait.createAttempt(intent.id(), null).attemptId();
        assertThat(ait.discard(second).attempt().verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(ait.showIntent(intent.id()).attempts()).hasSize(2);
        assertThatThrownBy(() -> ait.show("missing"))
                .isInstanceOfSatisfying(
                        AitException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.NOT_FOUND));
    }

    @Test
    void aHarnessBeatsAndLosesOrRepeatsNothingWhenDaemonsAreKilled() {
        AttemptCreated attempt = ait.createAttempt(ait.createIntent("Survive").intentId(), AGENT.agentId());
        AtomicLong sent = new AtomicLong();
        AtomicBoolean enough = new AtomicBoolean();
        try (AitHarness harness = AitHarness.open(
                Path.of(attempt.socketPath()),
                attempt.attemptId(),
                attempt.ownershipToken(),
                AGENT,
                options.withHeartbeatInterval(Duration.ofMillis(100)))) {
            String first = ait.show(attempt.name()).attempt().heartbeatAt();
            Await.until(
                    "a heartbeat",
                    () -> !ait.show(attempt.name()).attempt().heartbeatAt().equals(first));

            CompletableFuture<Void> agent = CompletableFuture.runAsync(
                    () -> {
                        while (!enough.get()) {
                            harness.recordTool("make", EventPayload.Category.COMMAND, Duration.ofMillis(1), true);
                            sent.incrementAndGet();
                        }
                    },
                    work -> new Thread(work).start());
            for (int kills = 0; kills < 2; kills++) {
                long before = sent.get();
                Await.until("more events", () -> agent.isDone() || sent.get() > before + 10);
                box.killDaemon();
            }
            enough.set(true);
            agent.join();
        }

        AttemptDetail detail = ait.show(attempt.name());
        assertThat(detail.evidenceSummary().observedToolCalls()).isEqualTo(sent.get());
        assertThat(detail.attempt().resultExitCode()).isEqualTo(AitHarness.UNFINISHED);
    }
}
