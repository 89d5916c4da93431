package dev.ait.daemon.repo.config;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One entry of the catalogue in {@link ConfigKeys}.
 *
 * @param name dotted; a part in capitals, as in {@code agents.NAME.command}, stands for any name
 * @param runs whether the value decides what program runs, so that a project's file needs approval for it
 */
public record ConfigKey<T>(String name, ValueType<T> type, T fallback, boolean runs, String description) {
    List<String> parts() {
        return List.of(name.split("\\."));
    }

    /** Whether the path is this key's, or that of a table which leads to it. */
    boolean startsWith(List<String> path) {
        List<String> parts = parts();
        return path.size() <= parts.size()
                && IntStream.range(0, path.size())
                        .allMatch(
                                i -> isPlaceholder(parts.get(i)) || parts.get(i).equals(path.get(i)));
    }

    /** The key's path, with {@code member} in place of the placeholder. */
    public List<String> path(String member) {
        return parts().stream().map(part -> isPlaceholder(part) ? member : part).toList();
    }

    /** Whether the key has a placeholder, and so a separate value for each agent, role or model. */
    public boolean perMember() {
        return parts().stream().anyMatch(ConfigKey::isPlaceholder);
    }

    private static boolean isPlaceholder(String part) {
        return Character.isUpperCase(part.charAt(0));
    }
}
