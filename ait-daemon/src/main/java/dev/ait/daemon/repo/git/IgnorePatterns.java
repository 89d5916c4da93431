package dev.ait.daemon.repo.git;

import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.jgit.ignore.FastIgnoreRule;

/** Patterns as in a {@code .gitignore} at the top of a working tree. The last pattern that matches a path decides. */
public final class IgnorePatterns {
    private final List<FastIgnoreRule> rules;
    private final List<String> anchored;

    public IgnorePatterns(List<String> patterns) {
        List<String> lines = patterns.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        rules = lines.stream().map(FastIgnoreRule::new).toList();
        anchored = lines.stream().map(line -> line.replaceFirst("^!?/?", "")).toList();
    }

    /** Returns a pattern that matches only this path. */
    public static String exactly(String path) {
        return "/" + path.replaceAll("[\\\\*?\\[ ]", "\\\\$0");
    }

    public boolean isEmpty() {
        return rules.isEmpty();
    }

    public boolean matches(String path, boolean directory) {
        return rules.stream()
                .filter(rule -> rule.isMatch(path, directory))
                .reduce((earlier, later) -> later)
                .map(FastIgnoreRule::getResult)
                .orElse(false);
    }

    /** Whether a pattern explicitly names a path inside the directory. */
    public boolean leadInto(String directory) {
        return anchored.stream().anyMatch(pattern -> {
            int depth = directory.split("/", -1).length;
            List<String> parts = List.of(pattern.split("/"));
            return !parts.get(0).equals("**")
                    && (parts.size() > depth || parts.contains("**"))
                    && new FastIgnoreRule("/"
                                    + parts.stream()
                                            .limit(depth)
                                            .takeWhile(part -> !part.equals("**"))
                                            .collect(Collectors.joining("/")))
                            .isMatch(directory, true);
        });
    }
}
