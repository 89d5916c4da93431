package dev.ait.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.schema.Json;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Against the real releases of the Python ait. */
class PythonReleasesIT {
    private static final Path RELEASES = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", ""), "python-ait");

    /** The keys that docs/migrating.md says ait lacks. */
    private static final Pattern WITHOUT_MEANING = Pattern.compile(
            ".*/(repo_id|AIT_CONTEXT_HINT|(status|before|after)/0/memory"
                    + "|installation/(python_executable|source|path_entries)|memory/(candidate_paths|pending_paths|state_path)|changes/0/.*)");

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    static List<String> releases() {
        return Extended.IS_ON ? List.of("0.50.0", "0.55.43", "0.55.67", "1.8.0") : List.of("0.50.0", "1.8.0");
    }

    @ParameterizedTest
    @MethodSource("releases")
    void importsWhatAReleaseRecorded(String release) {
        Shell old = install(release, repo);
        String landed = old.run(
                        "old-ait",
                        "run",
                        "--intent",
                        "Write one",
                        "--commit-message",
                        "One",
                        "--format",
                        "json",
                        "--",
                        "sh",
                        "-c",
                        "echo one > one.txt")
                .ok()
                .json()
                .path("attempt_id")
                .asText();
        old.run(
                        "old-ait",
                        "run",
                        "--intent",
                        "Give up",
                        "--format",
                        "json",
                        "--",
                        "sh",
                        "-c",
                        "echo half > two.txt; exit 3")
                .exits(3);
        old.run("old-ait", "memory", "note", "add", "--topic", "style", "Walruses prefer tabs")
                .ok();
        boolean hasAliases = release.startsWith("1.");
        if (hasAliases) {
            old.run("old-ait", "attempt", "alias", "set", landed, "winner").ok();
        }
        old.run("old-ait", "daemon", "stop").ok();

        assertThat(repo.ait("attempt", "list").ok().err())
                .contains("imported 2 intents, 2 attempts (2 with a worktree)");

        assertThat(repo.show("give-up").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.FAILED);
        assertThat(repo.ait("attempt", "diff", "give-up").text()).contains("+half");
        assertThat(repo.ait("memory", "search", "walruses").text()).contains("prefer tabs");
        for (String name : hasAliases ? List.of(landed, "a1", "winner") : List.of(landed)) {
            assertThat(repo.show(name).attempt().name()).isEqualTo("write-one");
        }
        repo.ait("attempt", "promote", "write-one").ok();
        Blame.Line line =
                repo.ait("blame", "one.txt", "--json").as(Blame.class).lines().get(0);
        assertThat(List.of(line.evidence(), line.attemptName())).containsExactly(Blame.Evidence.IMPORTED, "write-one");
        assertThat(old.run("old-ait", "attempt", "list").err())
                .as("its refusal of ait's database")
                .contains("1000");
    }

    @Test
    void theSetUpCommandsPrintTheKeysThatScriptsForItRead() {
        box.outside().script("bin/claude", "echo bare");
        Shell old = install("0.50.0", box.newRepository("old"));
        SoftAssertions softly = new SoftAssertions();
        for (String command : List.of(
                "init", "status", "repair", "doctor --fix", "doctor", "adapter list", "adapter show claude-code")) {
            JsonNode theirs =
                    Json.read(old.sh("old-ait " + command + " --format json").out(), JsonNode.class);
            JsonNode ours =
                    Json.read(repo.sh("ait " + command + " --format json").out(), JsonNode.class);

            softly.assertThat(differences("", theirs, ours)).as(command).isEmpty();
        }
        softly.assertAll();

        Shell wrapped = repo.withFirstOnPath(repo.dir().resolve(".ait/bin"));
        assertThat(repo.ait("status", "--json").json().path("agent_cli_ready").booleanValue())
                .isFalse();
        assertThat(wrapped.ait("status", "--json")
                        .json()
                        .path("agent_cli_ready")
                        .booleanValue())
                .isTrue();
        assertThat(wrapped.with("AIT_BYPASS", "1").run("claude").text()).isEqualTo("bare");
        assertThat(repo.ait("attempt", "list", "--json").json()).isEmpty();
    }

    @Test
    void initSaysWhetherItMadeTheRepository() {
        box.outside().write("fresh/notes.txt", "");
        Shell fresh = box.outside().in("fresh");

        assertThat(fresh.ait("init", "--json").json().path("git_initialized").booleanValue())
                .isTrue();
        assertThat(fresh.ait("init", "--json").json().path("git_initialized").booleanValue())
                .isFalse();
    }

    /** The places at which our JSON lacks a value of the type that theirs has. */
    private static List<String> differences(String path, JsonNode theirs, JsonNode ours) {
        if (WITHOUT_MEANING.matcher(path).matches()) {
            return List.of();
        }
        if (theirs.getNodeType() != ours.getNodeType()) {
            return List.of(path);
        }
        if (theirs.isArray() && !theirs.isEmpty() && !ours.isEmpty()) {
            return differences(path + "/0", theirs.get(0), ours.get(0));
        }
        return theirs.propertyStream()
                .flatMap(
                        key -> differences(path + "/" + key.getKey(), key.getValue(), ours.path(key.getKey())).stream())
                .toList();
    }

    private Shell install(String release, Shell where) {
        Path home = RELEASES.resolve(release);
        Tools.assume(Files.isDirectory(home), "run .ci/install-python-ait, and set AIT_TOOLS_DIR");
        box.link("old-ait", home.resolve("bin/ait"));
        return where.with("PYTHONPATH", home.toString());
    }
}
