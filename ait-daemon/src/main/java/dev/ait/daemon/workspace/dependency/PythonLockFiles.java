package dev.ait.daemon.workspace.dependency;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Compares a Python lock file with an environment. A lock file also lists the packages of other platforms and of groups
 * that nobody installed, so a missing package counts only if the source's lock file does not have it.
 */
final class PythonLockFiles {
    private static final Pattern LOCKED = Pattern.compile(
            "(?m)^name = \"([^\"]+)\"\\Rversion = \"([^\"]+)\"(?!\\Rsource = \\{ (?:editable|virtual))");
    /** A line with a marker, after a semicolon, may be for another platform and does not count. */
    private static final Pattern PINNED = Pattern.compile(
            "(?m)^(?![^#\\n]*;)([A-Za-z0-9][\\w.-]*)(?:\\[[^]]*])?[ \\t]*(?:==[ \\t]*([\\w.!+]+)(?![\\w.!+*]))?(?![\\w.+:/-])");

    private static final Pattern INSTALLED = Pattern.compile("(.+?)-(\\d[^-]*)\\.dist-info");

    private static final String UV_LOCK = "uv.lock";
    private static final String REQUIREMENTS = "requirements.txt";

    private record Format(String file, Pattern entry, String command) {}

    private static final List<Format> FORMATS = List.of(
            new Format(UV_LOCK, LOCKED, "uv sync"),
            // Poetry would install into the environment that is active in the user's shell, which is the checkout's.
            new Format("poetry.lock", LOCKED, "env -u VIRTUAL_ENV poetry install"),
            new Format(REQUIREMENTS, PINNED, "pip install -r requirements.txt"));

    private PythonLockFiles() {}

    static Optional<Ecosystem.StaleInstall> compare(PythonInstallation environment, Path project, Path source) {
        return FORMATS.stream()
                .filter(format -> Files.isRegularFile(project.resolve(format.file())))
                .filter(format -> !format.file().equals(UV_LOCK) || followsUvLock(environment, project, source))
                .findFirst()
                .filter(format -> differs(format, installed(environment), project, source))
                .map(format ->
                        new Ecosystem.StaleInstall(project.resolve(format.file()), command(format, environment)));
    }

    /** Someone who installs with pip never has the locked versions, and needs to hear only of a change to the file. */
    private static boolean followsUvLock(PythonInstallation environment, Path project, Path source) {
        return Disk.read(environment.prefix().resolve(PythonInstallation.CONFIG))
                        .orElse("")
                        .lines()
                        .anyMatch(line -> line.startsWith("uv = "))
                || !Disk.read(project.resolve(UV_LOCK)).equals(Disk.read(source.resolve(UV_LOCK)));
    }

    private static boolean differs(Format format, Map<String, String> installed, Path project, Path source) {
        Map<String, Set<String>> wanted = versions(project, format);
        if (wanted.entrySet().stream()
                .anyMatch(each -> installed.containsKey(each.getKey())
                        && !each.getValue().contains("")
                        && !each.getValue().contains(installed.get(each.getKey())))) {
            return true;
        }
        Set<String> added = new HashSet<>(wanted.keySet());
        added.removeAll(versions(source, format).keySet());
        // A package that was added and installed can bring others into a lock file that only another platform needs.
        return format.file().equals(REQUIREMENTS)
                ? !installed.keySet().containsAll(added)
                : !added.isEmpty() && added.stream().noneMatch(installed::containsKey);
    }

    /** An environment that uv made has no pip. */
    private static String command(Format format, PythonInstallation environment) {
        return format.file().equals(REQUIREMENTS) && !installed(environment).containsKey("pip")
                ? "uv %s --python %s"
                        .formatted(
                                format.command(),
                                Texts.shellWord("./" + environment.prefix().getFileName()))
                : format.command();
    }

    /** By name. An empty version stands for any. */
    private static Map<String, Set<String>> versions(Path project, Format format) {
        Map<String, Set<String>> versions = new HashMap<>();
        format.entry()
                .matcher(TextFiles.readOrEmpty(project.resolve(format.file())).text())
                .results()
                .forEach(entry -> versions.computeIfAbsent(name(entry.group(1)), name -> new HashSet<>())
                        .add(version(requireNonNullElse(entry.group(2), ""))));
        return versions;
    }

    private static Map<String, String> installed(PythonInstallation environment) {
        Map<String, String> installed = new HashMap<>();
        environment
                .entriesWithBorrowed()
                .map(entry -> INSTALLED.matcher(String.valueOf(entry.getFileName())))
                .filter(Matcher::matches)
                .forEach(entry -> installed.putIfAbsent(name(entry.group(1)), version(entry.group(2))));
        return installed;
    }

    private static String name(String written) {
        return written.toLowerCase(Locale.ROOT).replaceAll("[-_.]+", "-");
    }

    /** 2.0 and 2.0.0 are one version, and a local part such as {@code +cpu} does not count. */
    private static String version(String written) {
        return written.replaceFirst("\\+.*", "").replaceFirst("(\\.0)+$", "");
    }
}
