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
import java.util.ArrayList;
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
    private static final String WORKTREES = ".ait/worktrees";
    private static final List<String> KEPT_FILES = List.of("approvals", "traces", "home.json");

    /**
     * What is in neither git nor the database. {@code worktrees} are relative to {@code .ait/worktrees}, and {@code files} to
     * the state directory. Those include the uncommitted files of the checkout and the worktrees.
     */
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
        List<Path> kept = new ArrayList<>(List.of(box.root().resolve("repo.ait/home.json")));
        KEPT_FILES.forEach(name -> kept.add(box.state().resolve(name)));
        List<Path> places = repo.git("for-each-ref", "--format=%(worktreepath)", "refs/heads/")
                .lines()
                .filter(path -> !path.isEmpty())
                .map(Path::of)
                .toList();
        places.forEach(place -> repo.in(place)
                .git("ls-files", "--modified", "--others", "--exclude-standard")
                .lines()
                .forEach(name -> kept.add(place.resolve(name))));
        for (Path top : kept) {
            try (Stream<Path> found = Files.walk(top)) {
                found.filter(Files::isRegularFile)
                        .forEach(file -> files.put(
                                box.state().relativize(file).toString(),
                                portable.apply(Disk.read(file).orElseThrow())));
            }
        }
        AttemptCreated harness = Json.read(box.outside().read("harness.json"), AttemptCreated.class);
        List<String> worktrees = places.stream()
                .filter(place -> !place.equals(repo.dir()))
                .map(place -> repo.dir().resolve(WORKTREES).relativize(place).toString())
                .toList();
        Rest rest = new Rest(Instant.now().toString(), harness.attemptId(), harness.ownershipToken(), worktrees, files);
        Files.writeString(release.resolve("rest.json"), Json.pretty(rest) + "\n");
    }

    /** Replaces the sandbox's repository. */
    static Rest restore(Sandbox box, Path release) throws IOException, SQLException {
        Shell repo = box.repo();
        Rest rest = Json.read(Files.readString(release.resolve("rest.json")), Rest.class);
        Disk.delete(repo.dir());
        Disk.delete(box.root().resolve("repo.ait"));
        box.outside().git("init", "-q", "repo");
        repo.with("IN", release.resolve("repository.fast-import").toString())
                .sh("git fast-import --quiet < \"$IN\" && git reset -q --hard")
                .ok();
        RepoLayout.prepare(RepoLocation.find(repo.dir()).orElseThrow());
        for (String worktree : rest.worktrees()) {
            Path place = repo.dir().resolve(WORKTREES).resolve(worktree).normalize();
            repo.git("worktree", "add", "-q", place.toString(), "ait/" + place.getFileName());
        }
        UnaryOperator<String> local = text -> text.replace(ROOT, box.root().toString());
        rest.files()
                .forEach((name, text) ->
                        Disk.publish(box.state().resolve(name).normalize(), local.apply(text), "rw-------"));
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
