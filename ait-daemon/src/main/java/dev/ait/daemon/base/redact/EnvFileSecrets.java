package dev.ait.daemon.base.redact;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TextFiles;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Collects the secrets in one repository's {@code .env} files, which agents can read and print. The secrets stay in
 * memory; only the files' paths are stored.
 */
public final class EnvFileSecrets {

    private static final int MAX_FILES = 100;
    private static final Pattern NAME =
            Pattern.compile("(?!.*\\.(?:example|sample|template|dist)$)(?:\\.env(?:rc|\\..*)?|.*\\.env)");
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?m)^[ \\t]*+(?:export[ \\t]++)?([\\w.-]++)[ \\t]*+=[ \\t]*+(?:\"([^\"]*+)\"|'([^']*+)'|([^\\n]*+))");
    private static final Pattern RANDOM = Pattern.compile("(?=\\D*+\\d)(?=[^A-Za-z]*+[A-Za-z])[A-Za-z0-9+/=_]{12,}+");
    private static final int MIN_PART = 8;
    private static final Pattern URL_PASSWORD = Pattern.compile("://[^:/@\\s]*+:(?![a-z]++@)([^/@\\s]{8,}+)@");

    private final Path list;
    private final Map<Path, CachedSecrets> files = new ConcurrentHashMap<>();

    private record CachedSecrets(String stamp, List<String> secrets) {
        static final CachedSecrets NONE = new CachedSecrets("", List.of());
    }

    /** Watches the usual files at the top of the checkout, and those that earlier daemons copied into worktrees. */
    public EnvFileSecrets(Path state, Path root) {
        list = state.resolve("env-files");
        Stream.concat(
                        Stream.of(".env", ".env.local").map(root::resolve),
                        Disk.read(list).orElse("").lines().map(root::resolve))
                .forEach(file -> files.putIfAbsent(file, CachedSecrets.NONE));
    }

    /** Watches a file that has been copied into a worktree, if it is named like an environment file. */
    public synchronized void watch(Path file) {
        if (NAME.matcher(String.valueOf(file.getFileName())).matches()
                && files.size() < MAX_FILES
                && files.putIfAbsent(file, CachedSecrets.NONE) == null) {
            Disk.publish(
                    list,
                    files.keySet().stream()
                            .filter(Files::exists)
                            .map(Path::toString)
                            .collect(Collectors.joining("\n")),
                    "rw-------");
        }
    }

    public List<String> secrets() {
        files.replaceAll(EnvFileSecrets::reload);
        return files.values().stream()
                .flatMap(reading -> reading.secrets().stream())
                .toList();
    }

    /** Reads the file again if it has changed. Old values stay secret, because worktrees still have the old copy. */
    private static CachedSecrets reload(Path file, CachedSecrets last) {
        File plain = file.toFile();
        String stamp = plain.length() + " " + plain.lastModified();
        if (stamp.equals(last.stamp())) {
            return last;
        }
        Set<String> secrets = new LinkedHashSet<>(last.secrets());
        if (plain.isFile()) {
            Log.failures("read an environment file", () -> {
                Matcher line = ASSIGNMENT.matcher(TextFiles.require(file).text());
                while (line.find()) {
                    String value = requireNonNullElse(
                                    line.group(2),
                                    requireNonNullElse(line.group(3), withoutComment(String.valueOf(line.group(4)))))
                            .strip();
                    if (Redactor.isSecretVariable(line.group(1), value)
                            || (RANDOM.matcher(value).matches() && !SecretNames.isSetting(value))) {
                        // A value of several lines may be printed one line at a time.
                        value.lines()
                                .map(String::strip)
                                .filter(part -> part.length() >= MIN_PART)
                                .forEach(secrets::add);
                    }
                    URL_PASSWORD.matcher(value).results().forEach(password -> secrets.add(password.group(1)));
                }
            });
        }
        return new CachedSecrets(stamp, List.copyOf(secrets));
    }

    private static String withoutComment(String value) {
        return value.split("[ \\t]#", 2)[0];
    }
}
