package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.config.Config;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the environment that Poetry keeps for a project in its cache. */
final class PoetryEnvironments {
    private static final Pattern PATH_SETTING =
            Pattern.compile("(?m)^\\s*(cache-dir|path)\\s*=\\s*[\"'](/[^\"']*)[\"']");

    private PoetryEnvironments() {}

    /** Poetry names it {@code NAME-HASH-pyVERSION}, with a hash of the project's path. Of several, the newest is taken. */
    static Optional<PythonInstallation> of(Path project, Caller caller) {
        String hash = Base64.getUrlEncoder()
                .encodeToString(HexFormat.of().parseHex(Ids.sha256(project.toString())))
                .substring(0, 8);
        return directories(caller)
                .filter(Files::isDirectory)
                .flatMap(directory -> Disk.list(directory).stream())
                .filter(environment -> String.valueOf(environment.getFileName()).contains("-" + hash + "-py"))
                .max(Comparator.comparingLong(
                        environment -> environment.resolve("bin").toFile().lastModified()))
                .flatMap(PythonInstallation::virtual);
    }

    private static Stream<Path> directories(Caller caller) {
        Stream<String> configured =
                Config.configHome(caller).flatMap(home -> Disk.read(home.resolve("pypoetry/config.toml"))).stream()
                        .flatMap(text -> PATH_SETTING.matcher(text).results())
                        .map(setting -> setting.group(2) + (setting.group(1).equals("path") ? "" : "/virtualenvs"));
        Stream<String> usual = Stream.of(
                        caller.variable("POETRY_VIRTUALENVS_PATH"),
                        caller.variable("POETRY_CACHE_DIR").map(cache -> cache + "/virtualenvs"),
                        caller.variable("XDG_CACHE_HOME").map(cache -> cache + "/pypoetry/virtualenvs"),
                        caller.variable("HOME").map(home -> home + "/.cache/pypoetry/virtualenvs"),
                        caller.variable("HOME").map(home -> home + "/Library/Caches/pypoetry/virtualenvs"))
                .flatMap(Optional::stream);
        return Stream.concat(configured, usual).map(path -> ByteStrings.resolve(caller.cwd(), path));
    }
}
