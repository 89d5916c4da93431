package dev.ait.daemon.workspace.dependency;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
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
import java.util.stream.Stream;

/**
 * Compares a Python lock file with an environment. A lock file also lists the packages of other platforms and of groups
 * that nobody installed, so a missing package counts only if the source's lock file does not have it.
 */
final class PythonLockFiles {
    private static final Pattern LOCKED = Pattern.compile(
            "(?m)^name = \"([^\"]+)\"\\Rversion = \"([^\"]+)\"(?!\\Rsource = \\{ (?:editable|virtual))");
    private static final Pattern PINNED = Pattern.compile(
            "(?m)^([A-Za-z0-9][\\w.-]*)(?:\\[[^]]*])?[ \\t]*(?:==[ \\t]*([\\w.!+]+)(?![\\w.!+*]))?(?![\\w.+:/-])");
    private static final Pattern INSTALLED = Pattern.compile("(.+?)-(\\d[^-]*)\\.dist-info");

    private record Format(String file, Pattern entry, String command) {}

    private static final List<Format> FORMATS = List.of(
            new Format("uv.lock", LOCKED, "uv sync"),
            new Format("poetry.lock", LOCKED, "poetry install"),
            new Format("requirements.txt", PINNED, "pip install -r requirements.txt"));

    private PythonLockFiles() {}

    static Optional<Ecosystem.StaleInstall> compare(PythonInstallation environment, Path project, Path source) {
        return FORMATS.stream()
                .filter(format -> Files.isRegularFile(project.resolve(format.file())))
                .findFirst()
                .filter(format -> {
                    Map<String, String> installed = installed(environment);
                    Map<String, Set<String>> before = versions(source, format);
                    return versions(project, format).entrySet().stream()
                            .anyMatch(wanted -> installed.containsKey(wanted.getKey())
                                    ? !wanted.getValue().contains("")
                                            && !wanted.getValue().contains(installed.get(wanted.getKey()))
                                    : !before.containsKey(wanted.getKey()));
                })
                .map(format -> new Ecosystem.StaleInstall(project.resolve(format.file()), format.command()));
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
        Stream.concat(
                        environment.entries(),
                        ThinEnvironment.borrowed(environment).stream().flatMap(site -> Disk.list(site).stream()))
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
