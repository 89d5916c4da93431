package dev.ait.sdk.example;

import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.wire.EventPayload.Access;
import dev.ait.schema.wire.EventPayload.Agent;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import dev.ait.sdk.AitClient;
import dev.ait.sdk.AitHarness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A minimal agent: it writes one file in an attempt, promotes the attempt, and finds it with a query. */
public final class ExampleAgent {
    private static final Agent AGENT = new Agent("example:greeter", "example", "1.0", null);
    private static final String FILE = "HELLO.md";

    private ExampleAgent() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 1) {
            System.err.println("usage: ExampleAgent REPOSITORY");
            System.exit(2);
        }
        for (Attempt attempt : run(AitClient.open(Path.of(args[0])))) {
            System.out.println(attempt.name() + " " + attempt.verifiedStatus().text());
        }
    }

    /** Returns the attempts that have changed the file, this one first. */
    public static List<Attempt> run(AitClient ait) throws IOException {
        String intent = ait.createIntent("Say hello").intentId();
        AttemptCreated attempt = ait.createAttempt(intent, AGENT.agentId());

        try (AitHarness harness = ait.harness(attempt, AGENT)) {
            Instant start = Instant.now();
            Files.writeString(Path.of(attempt.workspaceRef(), FILE), "Hello from " + attempt.name() + "\n");
            Duration took = Duration.between(start, Instant.now());
            harness.recordTool("write_file", Category.WRITE, took, true, new FileAccess(FILE, Access.WRITE));

            ait.commit(attempt.attemptId(), "Say hello");
            harness.finish(0);
        }

        ait.promote(attempt.attemptId());
        return ait.queryAttempts("files_changed = " + AitClient.quote(FILE));
    }
}
