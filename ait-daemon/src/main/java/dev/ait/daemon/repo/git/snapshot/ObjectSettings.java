package dev.ait.daemon.repo.git.snapshot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitConfig;
import dev.ait.daemon.repo.git.RefStamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What git's configuration and attributes say about writing objects without git. When in doubt, they say that git must.
 *
 * @param plain whether the objects have SHA-1 ids, the usual permissions, and are all present
 * @param attributeFiles those that apply to every path. Null if ait cannot tell where they are.
 */
record ObjectSettings(boolean plain, @Nullable List<Path> attributeFiles, TimeLimit validity) {
    /** How long a change to the user's or the system's configuration may go unnoticed. */
    private static final Duration MAX_AGE = Duration.ofMinutes(5);

    private static final LruCache<String, ObjectSettings> KNOWN = new LruCache<>(64);
    private static final Pattern CONVERSION = Pattern.compile("filter|ident|working-tree-encoding");

    static ObjectSettings of(Git git, Path commonDir) {
        String key = String.join(
                "\0",
                git.directory().toString(),
                git.caller().variable("HOME").orElse(""),
                RefStamp.identity(commonDir.resolve("config")));
        ObjectSettings known = KNOWN.get(key);
        if (known == null || known.validity.hasPassed()) {
            known = read(git, commonDir);
            KNOWN.put(key, known);
        }
        return known;
    }

    /** Whether git may store other bytes than the file has, given that it has no carriage return. */
    boolean mayConvert(Git git, String path) {
        Stream<Path> inTree = Stream.iterate(
                        git.files().file(path).getParent(),
                        directory -> directory != null && directory.startsWith(git.directory()),
                        Path::getParent)
                .map(directory -> directory.resolve(".gitattributes"));
        return attributeFiles == null
                || Stream.concat(attributeFiles.stream(), inTree).anyMatch(ObjectSettings::mayAskForConversion);
    }

    private static boolean mayAskForConversion(Path file) {
        try {
            return file.toFile().isFile()
                    && (Files.size(file) > CapturedFile.MAX_BYTES
                            || CONVERSION
                                    .matcher(Files.readString(file, ISO_8859_1))
                                    .find());
        } catch (IOException unreadable) {
            return true;
        }
    }

    private static ObjectSettings read(Git git, Path commonDir) {
        GitConfig config = new GitConfig(git);
        boolean plain = config.value("extensions.objectformat").orElse("sha1").equals("sha1")
                && !config.isOn("core.sharedrepository")
                && config.keys()
                        .noneMatch(key ->
                                key.matches("extensions\\.(partialclone|compatobjectformat)|remote\\..*\\.promisor"));
        boolean elsewhere = config.value("attr.tree").isPresent()
                || git.caller().variable("GIT_ATTR_SOURCE").isPresent();
        return new ObjectSettings(
                plain, elsewhere ? null : attributeFiles(git, commonDir, config), TimeLimit.of(MAX_AGE));
    }

    private static List<Path> attributeFiles(Git git, Path commonDir, GitConfig config) {
        Caller caller = git.caller();
        List<Path> files =
                new ArrayList<>(List.of(commonDir.resolve("info/attributes"), Path.of("/etc/gitattributes")));
        config.value("core.attributesfile")
                .flatMap(set -> git.query("config", "--type=path", "--get", "core.attributesFile"))
                .or(() -> caller.variable("XDG_CONFIG_HOME")
                        .or(() -> caller.variable("HOME").map(home -> home + "/.config"))
                        .map(home -> home + "/git/attributes"))
                .map(git.files()::file)
                .ifPresent(files::add);
        // A git outside /usr has its system's file below its own prefix.
        caller.onPath("git")
                .findFirst()
                .ifPresent(program -> Stream.of(program, RealPaths.of(program))
                        .forEach(found -> files.add(found.resolveSibling("../etc/gitattributes"))));
        return files;
    }
}
