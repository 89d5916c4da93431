package dev.ait.cli.release;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.AttemptCreated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** All that a release left in a repository, as text with no path of the machine that recorded it. */
final class StoredState {
    static final String ROOT = "@ROOT@";

    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z|(?<=[(,])\\d{13}(?=[,)])");
    private static final List<String> KEPT_FILES = List.of("approvals", "traces");

    /** What is in neither git nor the database. {@code files} are those of the state directory. */
    record Rest(String recordedAt, String attemptId, String token, List<String> worktrees, Map<String, String> files) {}

    private StoredState() {}

    static void save(Sandbox box, Path release) throws IOException, SQLException {
        Shell repo = box.repo();
        repo.ait("daemon", "stop").ok();
        UnaryOperator<String> portable = text -> text.replace(box.root().toString(), ROOT);
        Files.writeString(
                release.resolve("state.sql"),
                portable.apply(SqlDump.of(box.state().resolve("state.sqlite3"))));
        repo.with("OUT", release.resolve("repository.fast-import").toString())
                .sh("git fast-export --all > \"$OUT\"")
                .ok();
        Map<String, String> files = new TreeMap<>();
        for (String kept : KEPT_FILES) {
            try (Stream<Path> found = Files.walk(box.state().resolve(kept))) {
                found.filter(Files::isRegularFile)
                        .forEach(file -> files.put(
                                box.state().relativize(file).toString(),
                                portable.apply(Disk.read(file).orElseThrow())));
            }
        }
        AttemptCreated harness = Json.read(box.outside().read("harness.json"), AttemptCreated.class);
        List<String> worktrees = repo.git(
                        "for-each-ref",
                        "--format=%(if)%(worktreepath)%(then)%(refname:lstrip=3)%(end)",
                        "refs/heads/ait/")
                .lines()
                .filter(name -> !name.isEmpty())
                .toList();
        Rest rest = new Rest(Instant.now().toString(), harness.attemptId(), harness.ownershipToken(), worktrees, files);
        Files.writeString(release.resolve("rest.json"), Json.pretty(rest) + "\n");
    }

    /** Replaces the sandbox's repository. */
    static Rest restore(Sandbox box, Path release) throws IOException, SQLException {
        Shell repo = box.repo();
        Rest rest = Json.read(Files.readString(release.resolve("rest.json")), Rest.class);
        Disk.delete(repo.dir());
        box.outside().git("init", "-q", "repo");
        repo.with("IN", release.resolve("repository.fast-import").toString())
                .sh("git fast-import --quiet < \"$IN\" && git reset -q --hard")
                .ok();
        RepoLayout.prepare(RepoLocation.find(repo.dir()).orElseThrow());
        rest.worktrees().forEach(name -> repo.git("worktree", "add", "-q", ".ait/worktrees/" + name, "ait/" + name));
        UnaryOperator<String> local = text -> text.replace(ROOT, box.root().toString());
        rest.files().forEach((name, text) -> Disk.publish(box.state().resolve(name), local.apply(text), "rw-------"));
        String dump = local.apply(Files.readString(release.resolve("state.sql")));
        SqlDump.restore(
                asOfNow(dump, Instant.parse(rest.recordedAt())), box.state().resolve("state.sqlite3"));
        return rest;
    }

    /** Moves every time on, or else the records would expire as the release grows old. */
    private static String asOfNow(String dump, Instant recorded) {
        Duration age =
                Duration.ofSeconds(Duration.between(recorded, Instant.now()).toSeconds());
        return TIME.matcher(dump).replaceAll(time -> {
            String text = time.group();
            if (!text.endsWith("Z")) {
                long number = Long.parseLong(text);
                boolean isTime =
                        Duration.between(Instant.ofEpochMilli(number), recorded).toDays() == 0;
                return Long.toString(isTime ? number + age.toMillis() : number);
            }
            int seconds = "2000-01-01T00:00:00".length();
            return Instant.parse(text).plus(age).toString().substring(0, seconds) + text.substring(seconds);
        });
    }
}
