package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.SystemClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What pnpm keeps in a {@code node_modules} besides the packages. */
record PnpmInstall(Path modules) {
    private static final String VALIDATED = "lastValidatedTimestamp";
    private static final String REINSTALL = "pnpm install --config.optimistic-repeat-install=false";
    private static final Pattern PATCH = Pattern.compile("[^\\s\"']+\\.(?:patch|diff)\\b");
    private static final Pattern LOCAL_DIRECTORY =
            Pattern.compile("resolution: \\{directory: '?([^,']+)'?, type: directory}");

    /** pnpm installs a directory of the project as hard links to its files, if it is injected or named by {@code file:}. */
    private record InjectedFile(Path installed, Path source) {
        boolean isOutdated() {
            try {
                return Files.mismatch(installed, source) >= 0;
            } catch (IOException e) {
                throw Disk.failure("read", installed, e);
            }
        }

        void link() {
            try {
                Files.delete(installed);
                Files.createLink(installed, source);
            } catch (IOException | UnsupportedOperationException noHardLinks) {
                FileCopier.copy(source, installed);
            }
        }
    }

    /** Corrects the absolute paths in pnpm's records, and links injected packages to their new sources. */
    void relocate(PathMapping move) {
        injectedFiles().forEach(InjectedFile::link);
        move.rewrite(modules.resolve(".modules.yaml"));
        Disk.list(modules).stream()
                .filter(file -> String.valueOf(file.getFileName()).startsWith(".pnpm-workspace-state"))
                .forEach(state -> {
                    move.rewrite(state);
                    PathMapping.edit(state, text -> keepValidated(text, new PathMapping(move.to(), move.from())));
                });
    }

    /** A sentence for each injected file whose source has been replaced since, which breaks the link. */
    Stream<String> outdatedCopies() {
        return injectedFiles()
                .filter(InjectedFile::isOutdated)
                .map(file -> "pnpm has installed an older copy of %s ('%s' renews it)"
                        .formatted(Disk.parent(modules).relativize(file.source()), REINSTALL));
    }

    /**
     * Before it runs a script, pnpm may install again if a manifest or a patch is newer than its last check, as every file
     * of a new worktree is. So if the check still holds in the source, and the worktree has the same files, the check
     * gets the current time.
     */
    private String keepValidated(String text, PathMapping toSource) {
        JsonNode state = NodeLockFiles.parse(text);
        long validated = state.path(VALIDATED).asLong();
        boolean holds = inputs(state).stream().allMatch(file -> {
            Path original = toSource.apply(file);
            return original.toFile().lastModified() <= validated
                    && Disk.read(original).equals(Disk.read(file));
        });
        return holds ? text.replaceFirst("(\"" + VALIDATED + "\":\\s*)\\d+", "$1" + (SystemClock.millis() + 1)) : text;
    }

    /** The files whose times pnpm compares with its last check. */
    private List<Path> inputs(JsonNode state) {
        List<Path> files = new ArrayList<>(List.of(modules.resolveSibling("pnpm-lock.yaml")));
        for (String name : List.of("package.json", "pnpm-workspace.yaml")) {
            files.add(modules.resolveSibling(name));
            PATCH.matcher(Disk.read(modules.resolveSibling(name)).orElse(""))
                    .results()
                    .map(MatchResult::group)
                    .forEach(patch -> files.add(modules.resolveSibling(patch)));
        }
        files.add(modules.resolveSibling(".pnpmfile.cjs"));
        state.path("pnpmfiles").forEach(file -> files.add(modules.resolveSibling(file.asText())));
        state.path("projects")
                .fieldNames()
                .forEachRemaining(project -> Stream.of("package.json", "package.json5", "package.yaml")
                        .forEach(name -> files.add(Path.of(project, name))));
        return files;
    }

    private Stream<InjectedFile> injectedFiles() {
        Path store = modules.resolve(".pnpm");
        return LOCAL_DIRECTORY
                .matcher(Disk.read(store.resolve("lock.yaml")).orElse(""))
                .results()
                .map(found -> modules.resolveSibling(found.group(1)).normalize())
                .filter(source -> RealPaths.of(source).startsWith(RealPaths.of(Disk.parent(modules))))
                .flatMap(source -> Disk.read(source.resolve("package.json"))
                        .map(manifest ->
                                NodeLockFiles.parse(manifest).path("name").asText())
                        .filter(name -> !name.isEmpty())
                        .stream()
                        .flatMap(name -> Disk.list(store).stream()
                                .filter(entry ->
                                        String.valueOf(entry.getFileName()).contains("file+"))
                                .map(entry -> entry.resolve(NodePackages.DIRECTORY + "/" + name)))
                        // The name comes from the worktree's manifest.
                        .filter(installed -> RealPaths.of(installed).startsWith(RealPaths.of(store)))
                        .flatMap(installed -> filesInBoth(installed, source)));
    }

    /** An install leaves some files out, and may have built others. */
    private static Stream<InjectedFile> filesInBoth(Path installed, Path source) {
        if (Files.isDirectory(installed, NOFOLLOW_LINKS) && Files.isDirectory(source, NOFOLLOW_LINKS)) {
            return Disk.list(installed).stream()
                    .filter(entry -> !entry.endsWith(NodePackages.DIRECTORY))
                    .flatMap(entry -> filesInBoth(entry, source.resolve(installed.relativize(entry))));
        }
        return Files.isRegularFile(installed, NOFOLLOW_LINKS) && Files.isRegularFile(source, NOFOLLOW_LINKS)
                ? Stream.of(new InjectedFile(installed, source))
                : Stream.empty();
    }
}
