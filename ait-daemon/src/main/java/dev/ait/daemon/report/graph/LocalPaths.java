package dev.ait.daemon.report.graph;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Removes local file system paths from text that may be shared. */
final class LocalPaths {
    private static final String COMMON_ROOTS =
            "/(?:home|Users|root|tmp|var|private|opt|mnt|media|srv|Volumes|usr|nix|work|workspaces?)(?=/)";
    private static final String REST = "[^\\s\"'`<>(),;:]*+";

    private final Pattern paths;

    LocalPaths(RepoLayout layout, Caller caller) {
        String home = caller.variable("HOME")
                .filter(path -> path.length() > 1)
                .map(path -> Pattern.quote(path) + "|")
                .orElse("");
        paths = Pattern.compile("(?<![\\w.~-])(?:(?:%s/[^/\\s]++|%s)(?![\\w-])(/?)(%s)|(?:%s%s)(%s))"
                .formatted(
                        Stream.concat(
                                        Stream.of(layout.worktrees()),
                                        AttemptHome.find(layout).map(AttemptHome::worktrees).stream())
                                .map(path -> Pattern.quote(path.toString()))
                                .collect(Collectors.joining("|", "(?:", ")")),
                        Pattern.quote(layout.root().toString()),
                        REST,
                        home,
                        COMMON_ROOTS,
                        REST));
    }

    /** A path inside the repository becomes relative to its root. Any other path is reduced to its last component. */
    String removeFrom(String text) {
        return text.indexOf('/') < 0
                ? text
                : paths.matcher(text).replaceAll(path -> {
                    String outside = path.group(3);
                    if (outside == null) {
                        return path.group(2).isEmpty() ? "." : Matcher.quoteReplacement(path.group(2));
                    }
                    int name = outside.lastIndexOf('/');
                    // A single component is dropped too, because directly below /home it is a user name.
                    return name <= 0 ? "…" : Matcher.quoteReplacement("…" + outside.substring(name));
                });
    }
}
