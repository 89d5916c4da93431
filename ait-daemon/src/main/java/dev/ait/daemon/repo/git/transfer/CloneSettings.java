package dev.ait.daemon.repo.git.transfer;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitConfig;
import dev.ait.daemon.repo.git.SandboxGuards;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a worker's clone needs to be like the repository at home. It has no remote, and none of git's other settings.
 *
 * @param name the same for all of one repository's attempts, and fit to be a directory's name
 * @param shallow the content of git's file of that name
 * @param excludes the ignore patterns that are in no commit
 * @param identity git's settings for the author
 */
public record CloneSettings(
        String name, String objectFormat, String shallow, String excludes, Map<String, String> identity) {
    public static CloneSettings of(Git git) {
        Path common = git.files().location().commonDir();
        String format = git.run("rev-parse", "--show-object-format");
        String shallow = Disk.read(common.resolve("shallow")).orElse("");
        GitConfig config = new GitConfig(git);
        Map<String, String> identity = new TreeMap<>();
        Stream.of("user.name", "user.email")
                .forEach(key -> config.value(key).ifPresent(value -> identity.put(key, value)));
        String stem = String.valueOf((common.endsWith(".git") ? Disk.parent(common) : common).getFileName());
        return new CloneSettings(
                stem.replaceAll("[^A-Za-z0-9]+", "_") + "-"
                        + Ids.sha256(common + format + shallow).substring(0, 12),
                format,
                shallow,
                Stream.concat(git.files().globalExcludes().stream(), Stream.of(common.resolve("info/exclude")))
                        .filter(Files::isRegularFile)
                        .flatMap(file -> Disk.read(file).stream())
                        .collect(Collectors.joining("\n")),
                identity);
    }

    /** Throws if the repository has files whose content is not among git's objects, or not in the clear. */
    public static void requireSupported(Git git, Path commonDir) {
        Map<String, Boolean> features = new TreeMap<>(Map.of(
                "submodules", Disk.exists(git.directory().resolve(".gitmodules")),
                "Git LFS", Disk.exists(commonDir.resolve("lfs/objects")),
                "git-crypt", Disk.exists(commonDir.resolve("git-crypt"))));
        new SandboxGuards(git).unsafe().forEach(key -> features.put("the git setting " + key, true));
        features.forEach((feature, used) -> {
            if (used) {
                throw new AitException(
                                ErrorCode.WRONG_STATE, "a repository with %s cannot go to a host".formatted(feature))
                        .hint("leave out --host");
            }
        });
    }
}
