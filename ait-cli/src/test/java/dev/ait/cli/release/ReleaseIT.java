package dev.ait.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Build;
import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds this build to every release in {@code src/test/resources/releases}. With {@code -Dait.record} it first records
 * this build as its version's release, which is for the moment of releasing alone.
 */
class ReleaseIT {
    private static final Path RELEASES = Tools.CHECKOUT.resolve("ait-cli/src/test/resources/releases");

    @RegisterExtension
    final Sandbox box = new Sandbox();

    /** A message for the socket has no status. */
    record Call(String call, Integer status, JsonNode answers) {}

    static Stream<Path> releases() {
        return Disk.list(RELEASES).stream().filter(Files::isDirectory);
    }

    @BeforeAll
    static void recordIfAsked() throws Exception {
        if (System.getProperty("ait.record") == null) {
            return;
        }
        Path release = Files.createDirectories(RELEASES.resolve(Build.current().version()));
        Files.writeString(release.resolve("surface.txt"), ReleasedNames.current());
        Sandbox scene = new Sandbox();
        try {
            scene.repo().run("sh", RELEASES.resolve("scene.sh").toString()).ok();
            StoredState.save(scene, release);
            StoredState.Rest rest = StoredState.restore(scene, release);
            String stored = Files.readString(release.resolve("state.sql"))
                    + Files.readString(release.resolve("repository.fast-import"));
            List<String> lines = new ArrayList<>();
            for (String line : Files.readAllLines(RELEASES.resolve("calls.txt"))) {
                if (!line.startsWith("#")) {
                    Call made = make(scene, rest, line);
                    lines.add(Json.compact(
                            new Call(line, made.status(), RecordedAnswers.settled("", made.answers(), stored))));
                }
            }
            Files.write(release.resolve("calls.jsonl"), lines);
            scene.outside()
                    .run(
                            "grep",
                            "-rlF",
                            "-e",
                            scene.root().getFileName().toString(),
                            "-e",
                            Tools.CHECKOUT.toString(),
                            release.toString())
                    .exits(1);
        } finally {
            scene.close(false);
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsNamesRemainAndItsMigrationsAreUnchanged(Path release) throws Exception {
        List<String> lost = new ArrayList<>(ReleasedNames.facts(Files.readString(release.resolve("surface.txt"))));
        lost.removeAll(Set.copyOf(ReleasedNames.facts(ReleasedNames.current())));
        assertThat(lost)
                .as("what was released and is gone; keep an old name as an alias, and add a migration for a change")
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsStateOpensAndItsCallsGetTheirAnswers(Path release) throws Exception {
        StoredState.Rest rest = StoredState.restore(box, release);
        List<String> breaches = new ArrayList<>();
        for (String line : Files.readAllLines(release.resolve("calls.jsonl"))) {
            Call recorded = Json.read(line, Call.class);
            Call made = make(box, rest, recorded.call());
            assertThat(made.status()).as("the status of %s", made).isEqualTo(recorded.status());
            RecordedAnswers.breaches(recorded.call() + ": ", recorded.answers(), made.answers())
                    .forEach(breaches::add);
        }
        assertThat(breaches).containsExactlyInAnyOrderElementsOf(corrections(release));
    }

    /** The differences that put a wrong answer of the release right. */
    private static List<String> corrections(Path release) {
        return Disk.read(RELEASES.resolve(release.getFileName() + "-corrections.txt"))
                .orElse("")
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
    }

    private static Call make(Sandbox box, StoredState.Rest rest, String call) throws IOException {
        String line = call.replace(StoredState.ROOT, box.root().toString())
                .replace("@ATTEMPT@", rest.attemptId())
                .replace("@TOKEN@", rest.token())
                .replace("@NOW@", Instant.now().toString());
        ArrayNode answers = Json.object().arrayNode();
        if (line.startsWith("{")) {
            try (RawConnection wire = new RawConnection(box)) {
                return new Call(
                        call, null, answers.addAll(wire.write(line + "\n").readToEnd()));
            }
        }
        CommandResult result = box.repo().sh(line);
        assertThat(result.err()).doesNotContain("unknown key");
        new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(new ObjectMapper()
                        .createParser(result.out().replace(box.root().toString(), StoredState.ROOT)))
                .forEachRemaining(answers::add);
        return new Call(call, result.status(), answers);
    }
}
