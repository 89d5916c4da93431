package dev.ait.daemon.repo.git;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** git's whole configuration as it applies in one place, read with one process. */
public final class GitConfig {
    /** Each entry is a key, or a key, a line feed and a value. Later entries override earlier ones. */
    private final List<String> entries;

    public GitConfig(Git git) {
        entries = Git.fields(git.run("config", "--list", "-z"));
    }

    /** Returns the value of a key, which must be given in lower case. A key that is set without a value is "true". */
    public Optional<String> value(String key) {
        return entries.stream()
                .filter(entry -> key(entry).equals(key))
                .reduce((earlier, later) -> later)
                .map(entry -> entry.equals(key) ? "true" : entry.substring(key.length() + 1));
    }

    /** Whether the key is set to anything that git does not read as false. */
    public boolean isOn(String key) {
        return value(key).filter(value -> !value.matches("(?i)false|no|off|0|")).isPresent();
    }

    public Stream<String> keys() {
        return entries.stream().map(GitConfig::key).distinct();
    }

    private static String key(String entry) {
        int end = entry.indexOf('\n');
        return end < 0 ? entry : entry.substring(0, end);
    }
}
