package dev.ait.daemon.workspace.dependency;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.LruCache;
import dev.ait.schema.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compares a lock file with the record that its package manager keeps in {@code node_modules}. */
final class NodeLockFiles {
    private static final Pattern YARN_CLASSIC = Pattern.compile("(?m)^  resolved \"?([^\"\\s]+)");
    /** An entry's resolution, and its other lines. */
    private static final Pattern YARN_BERRY =
            Pattern.compile("(?m)^  resolution: \"([^\"]+@npm:[^\"]+)\"\\R((?:  .*+\\R)*+)");

    /** By the lock file's content and the record's size and time, since large ones take long to parse. */
    private final LruCache<String, Boolean> verdicts = new LruCache<>(64);

    Optional<Ecosystem.StaleInstall> compare(Path modules) {
        return differs(modules, ".pnpm/lock.yaml", "pnpm-lock.yaml", "pnpm install", NodeLockFiles::pnpmMatches)
                .or(() -> differs(
                        modules, ".package-lock.json", "package-lock.json", "npm install", NodeLockFiles::npmMatches))
                .or(() -> differs(
                        modules, ".yarn-integrity", "yarn.lock", "yarn install", NodeLockFiles::yarnClassicMatches))
                .or(() -> differs(
                        modules,
                        ".yarn-state.yml",
                        "yarn.lock",
                        "yarn install",
                        (lock, state) -> yarnPackages(lock)
                                .allMatch(locator -> state.contains(locator)
                                        || state.contains("#npm:" + locator.substring(locator.lastIndexOf("@npm:") + 5))
                                        || state.contains(locator.replace("@npm:", "@npm%3A")))));
    }

    /** The registry packages of a Yarn 2 lock file, as {@code name@npm:version}, without those for some platforms only. */
    static Stream<String> yarnPackages(String lock) {
        return YARN_BERRY
                .matcher(lock)
                .results()
                .filter(entry -> !entry.group(2).contains("  conditions:"))
                .map(entry -> entry.group(1));
    }

    private Optional<Ecosystem.StaleInstall> differs(
            Path modules, String recordName, String lockName, String command, BiPredicate<String, String> matches) {
        Path record = modules.resolve(recordName);
        Path lockFile = modules.resolveSibling(lockName);
        if (!Files.isRegularFile(record) || !Files.isRegularFile(lockFile)) {
            return Optional.empty();
        }
        String lock = Disk.read(lockFile).orElse("").replace("\r\n", "\n");
        String key = "%s %d %d"
                .formatted(
                        Ids.sha256(lock),
                        record.toFile().length(),
                        record.toFile().lastModified());
        return verdicts.get(key, () -> matches.test(lock, Disk.read(record).orElse("")))
                ? Optional.empty()
                : Optional.of(new Ecosystem.StaleInstall(lockFile, command));
    }

    /** pnpm's record is a copy of the lock file, less the packages for other platforms in some versions. */
    private static boolean pnpmMatches(String lock, String installed) {
        return importers(lock).equals(importers(installed))
                && new HashSet<>(lock.lines().toList())
                        .containsAll(installed.lines().toList());
    }

    private static String importers(String lock) {
        return lock.substring(Math.max(0, lock.lastIndexOf("\nimporters:")))
                .split("\npackages:", 2)[0]
                .strip();
    }

    private static boolean npmMatches(String lock, String installed) {
        JsonNode present = parse(installed).path("packages");
        return parse(lock).path("packages").properties().stream()
                .filter(entry -> entry.getKey().contains(NodePackages.DIRECTORY + "/"))
                .allMatch(entry -> present.has(entry.getKey())
                        ? present.get(entry.getKey())
                                .path("version")
                                .equals(entry.getValue().path("version"))
                        : entry.getValue().path("optional").asBoolean()
                                || entry.getValue().path("devOptional").asBoolean());
    }

    private static boolean yarnClassicMatches(String lock, String installed) {
        Set<String> present = new HashSet<>();
        parse(installed).path("lockfileEntries").forEach(url -> present.add(url.asText()));
        return YARN_CLASSIC.matcher(lock).results().allMatch(url -> present.contains(url.group(1)));
    }

    /** The package manager itself reports a broken file, such as one with conflict markers. */
    private static JsonNode parse(String json) {
        try {
            return Json.mapper().readTree(json.replace("\uFEFF", ""));
        } catch (JsonProcessingException broken) {
            return Json.mapper().missingNode();
        }
    }
}
