package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What a worktree was given. The record lies in the worktree's own git directory, so it moves and goes with it.
 *
 * @param worktree where the worktree was when the paths in its dependencies were last corrected
 * @param source the working tree that they came from
 * @param atMs when, by the clock that files go by
 * @param unignored those that git does not ignore, a directory with a slash at its end
 */
record ProvidedDependencies(String worktree, String source, long atMs, List<Dependency> all, List<String> unignored) {
    private static final String RECORD = "ait-dependencies.json";
    private static final String EXCLUDES = "ait-exclude";
    private static final String CONFIG = "ait-config";

    static Optional<ProvidedDependencies> of(Path worktree) {
        return gitDir(worktree)
                .flatMap(gitDir -> Disk.read(gitDir.resolve(RECORD)))
                .flatMap(json -> {
                    try {
                        return Optional.of(Json.read(json, ProvidedDependencies.class));
                    } catch (UncheckedIOException damaged) {
                        return Optional.empty();
                    }
                });
    }

    void save() {
        gitDir(Path.of(worktree))
                .ifPresent(gitDir -> Disk.publish(gitDir.resolve(RECORD), Json.compact(this), "rw-------"));
    }

    /**
     * A setting that makes git ignore the unignored ones in this worktree alone, so that an agent's {@code git add -A} leaves
     * them out. git has no exclude file for one worktree, and the shared one would hide them in the checkout too.
     *
     * @return an entry for {@code GIT_CONFIG_PARAMETERS}
     */
    Optional<String> excludeSetting(Git git) {
        return gitDir(Path.of(worktree)).filter(gitDir -> !unignored.isEmpty()).map(gitDir -> {
            String usual = git.files().globalExcludes().flatMap(Disk::read).orElse("");
            Disk.publish(
                    gitDir.resolve(EXCLUDES),
                    unignored.stream()
                            .map(path -> IgnorePatterns.exactly(path.replaceFirst("/$", "")) + "\n")
                            .collect(Collectors.joining("", usual + "\n", "")),
                    "rw-------");
            Disk.publish(
                    gitDir.resolve(CONFIG),
                    "[core]\n\texcludesFile = \"%s\"\n"
                            .formatted(gitDir.resolve(EXCLUDES).toString().replaceAll("[\"\\\\]", "\\\\$0")),
                    "rw-------");
            return quote("includeIf.gitdir:" + gitDir.toString().replaceAll("[*?\\[\\\\]", "\\\\$0") + ".path") + "="
                    + quote(gitDir.resolve(CONFIG).toString());
        });
    }

    private static String quote(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }

    /** Empty for anything but a linked worktree. */
    private static Optional<Path> gitDir(Path worktree) {
        try {
            return Files.isRegularFile(worktree.resolve(".git"))
                    ? RepoLocation.find(worktree)
                            .filter(location -> !location.gitDir().equals(location.commonDir()))
                            .map(RepoLocation::gitDir)
                    : Optional.empty();
        } catch (IOException gone) {
            return Optional.empty();
        }
    }
}
