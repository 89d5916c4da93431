package dev.ait.daemon.workspace.dependency;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.LruCache;
import dev.ait.schema.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compares a lock file with the record that its package manager keeps in {@code node_modules}. */
final class NodeLockFiles {
    private static final Pattern YARN_CLASSIC = Pattern.compile("(?m)^  resolved \"?([^\"\\s]+)");
    /** An entry's descriptors, and its other lines. */
    private static final Pattern YARN_ENTRY = Pattern.compile("(?m)^\"(.+)\":\\R((?:  .*+\\R)*+)");

    private static final Pattern YARN_RESOLUTION = Pattern.compile("(?m)^  resolution: \"([^\"]+@npm:[^\"]+)\"");
    private static final Pattern YARN_DEPENDENCY =
            Pattern.compile("(?m)^    \"?([^\"\\s:]+)\"?: \"?(?:npm:)?([^\"\\r\\n]+)");

    /** Flags of the packages that a complete install may lack. Peers are left out under {@code legacy-peer-deps}. */
    private static final Set<String> NPM_MAY_OMIT = Set.of("optional", "devOptional", "peer", "extraneous");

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

    /**
     * The registry packages of a Yarn 2 lock file, as {@code name@npm:version}. Those for some platforms only are left out,
     * and so is what they depend on.
     */
    static Stream<String> yarnPackages(String lock) {
        Map<String, String> entries = new HashMap<>();
        YARN_ENTRY
                .matcher(lock)
                .results()
                .forEach(entry -> Stream.of(entry.group(1).split(", ", -1))
                        .forEach(descriptor -> entries.put(descriptor, entry.group(2))));
        Set<String> required = new HashSet<>(entries.values());
        Deque<String> optional = new ArrayDeque<>(required);
        optional.removeIf(entry -> !entry.contains("  conditions:"));
        while (!optional.isEmpty()) {
            String entry = optional.pop();
            if (required.remove(entry)) {
                YARN_DEPENDENCY
                        .matcher(entry)
                        .results()
                        .flatMap(found -> Stream.ofNullable(entries.get(found.group(1) + "@npm:" + found.group(2))))
                        .forEach(optional::push);
            }
        }
        return required.stream()
                .flatMap(entry -> YARN_RESOLUTION.matcher(entry).results())
                .map(found -> found.group(1));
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
        JsonNode wanted = parse(lock).path("packages");
        // A package that the lock file has dropped can still be loaded, and may hide the version that it asks for.
        boolean hasDropped = !wanted.isEmpty()
                && present.properties().stream()
                        .filter(entry -> entry.getKey().contains(NodePackages.DIRECTORY + "/")
                                && !entry.getKey().startsWith("../"))
                        .anyMatch(entry -> !wanted.has(entry.getKey())
                                && !entry.getValue().path("link").asBoolean()
                                && !entry.getValue().path("extraneous").asBoolean());
        return !hasDropped
                && wanted.properties().stream()
                        .filter(entry -> entry.getKey().contains(NodePackages.DIRECTORY + "/"))
                        .allMatch(entry -> present.has(entry.getKey())
                                ? present.get(entry.getKey())
                                        .path("version")
                                        .equals(entry.getValue().path("version"))
                                : NPM_MAY_OMIT.stream()
                                        .anyMatch(flag ->
                                                entry.getValue().path(flag).asBoolean()));
    }

    private static boolean yarnClassicMatches(String lock, String installed) {
        Set<String> present = new HashSet<>();
        parse(installed).path("lockfileEntries").forEach(url -> present.add(url.asText()));
        return YARN_CLASSIC.matcher(lock).results().allMatch(url -> present.contains(url.group(1)));
    }

    /** The package manager itself reports a broken file, such as one with conflict markers. */
    static JsonNode parse(String json) {
        try {
            return Json.mapper().readTree(json.replace("\uFEFF", ""));
        } catch (JsonProcessingException broken) {
            return Json.mapper().missingNode();
        }
    }
}
