package dev.ait.daemon.swarm.plan;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Describes a repository's files within a limit on the length. If their paths do not all fit, it gives those that the
 * task names, and then an outline of the directories, which goes as deep as there is room for.
 */
final class RepositoryOutline {
    private static final int MAX_NAMED = 30;
    private static final int MAX_FILES = 6;
    private static final int MAX_FILES_AT_TOP = 40;
    private static final int MAX_DIRECTORIES = 60;
    private static final int MAX_NAME = 120;
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}_./-]+");

    private static final class Directory {
        private final SortedMap<String, Directory> directories = new TreeMap<>();
        private final List<String> files = new ArrayList<>();
        private int total;
        private int depth;
        private boolean open;
    }

    private RepositoryOutline() {}

    static String of(List<String> paths, String task, int limit) {
        if (paths.stream().mapToLong(path -> path.length() + 1).sum() <= limit) {
            return "The repository's files:\n" + String.join("\n", paths);
        }
        String named = named(paths, task, limit / 4);
        String heading =
                "An outline of the repository's %d files, with the number in each directory:\n".formatted(paths.size());
        Directory top = tree(paths);
        openWhatFits(top, limit - named.length() - heading.length());
        StringBuilder text = new StringBuilder(named).append(heading);
        describe(top, true, text);
        return Texts.clip(text.toString(), limit);
    }

    /** The paths that the task mentions, in full, by their end or by a name without its extension. Rarer matches come first. */
    private static String named(List<String> paths, String task, int limit) {
        Set<String> words = WORD_BREAK
                .splitAsStream(task)
                .map(word -> word.replaceAll("^\\./|\\.+$", ""))
                .filter(word -> word.length() > 2)
                .collect(Collectors.toSet());
        Map<String, List<String>> matches = new TreeMap<>();
        for (String path : paths) {
            int dot = path.lastIndexOf('.');
            int start = 0;
            do {
                String end = path.substring(start);
                String word = words.contains(end) || dot <= start ? end : path.substring(start, dot);
                if (words.contains(word)) {
                    matches.computeIfAbsent(word, key -> new ArrayList<>()).add(path);
                    break;
                }
                start = path.indexOf('/', start) + 1;
            } while (start > 0);
        }
        StringBuilder text = new StringBuilder();
        matches.values().stream()
                .filter(found -> found.size() <= MAX_NAMED)
                .sorted(Comparator.comparingInt(List::size))
                .flatMap(List::stream)
                .limit(MAX_NAMED)
                .forEach(path -> text.append(text.length() + path.length() < limit ? path + "\n" : ""));
        return text.isEmpty() ? "" : "Files whose names are in the task:\n" + text + "\n";
    }

    private static Directory tree(List<String> paths) {
        Directory top = new Directory();
        for (String path : paths) {
            String[] names = path.split("/", -1);
            Directory at = top;
            for (int i = 0; i < names.length - 1; i++) {
                at = at.directories.computeIfAbsent(names[i], name -> new Directory());
                at.total++;
            }
            at.files.add(names[names.length - 1]);
        }
        return top;
    }

    /** Opens directories level by level, the larger first, so that every part of the repository is seen. */
    private static void openWhatFits(Directory top, int room) {
        Queue<Directory> closed = new PriorityQueue<>(Comparator.<Directory>comparingInt(directory -> directory.depth)
                .thenComparingInt(directory -> -directory.total));
        closed.add(top);
        int left = room;
        while (!closed.isEmpty()) {
            Directory next = closed.remove();
            StringBuilder lines = new StringBuilder();
            describe(next, false, lines);
            if (lines.length() <= left || next.depth == 0) {
                left -= lines.length();
                next.open = true;
                for (Directory inner : shown(next).values()) {
                    inner.depth = next.depth + 1;
                    closed.add(inner);
                }
            }
        }
    }

    private static void describe(Directory directory, boolean deep, StringBuilder text) {
        String indent = " ".repeat(directory.depth);
        Map<String, Directory> shown = shown(directory);
        shown.forEach((name, inner) -> {
            text.append("%s%s/ (%d)\n".formatted(indent, Texts.clip(name, MAX_NAME), inner.total));
            if (deep && inner.open) {
                describe(inner, true, text);
            }
        });
        if (shown.size() < directory.directories.size()) {
            text.append("%sand %d more directories\n".formatted(indent, directory.directories.size() - shown.size()));
        }
        int most = directory.depth == 0 ? MAX_FILES_AT_TOP : MAX_FILES;
        if (!directory.files.isEmpty()) {
            text.append(indent)
                    .append(directory.files.stream()
                            .limit(most)
                            .map(name -> Texts.clip(name, MAX_NAME))
                            .collect(Collectors.joining(", ")))
                    .append(
                            directory.files.size() > most
                                    ? " and %d more\n".formatted(directory.files.size() - most)
                                    : "\n");
        }
    }

    /** The largest subdirectories by name. A chain such as {@code java/org/example} counts as one. */
    private static Map<String, Directory> shown(Directory directory) {
        Map<String, Directory> shown = new TreeMap<>();
        directory.directories.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> -entry.getValue().total))
                .limit(MAX_DIRECTORIES)
                .forEach(entry -> {
                    StringBuilder name = new StringBuilder(entry.getKey());
                    Directory inner = entry.getValue();
                    while (inner.files.isEmpty() && inner.directories.size() == 1) {
                        String only = inner.directories.firstKey();
                        name.append('/').append(only);
                        inner = requireNonNull(inner.directories.get(only));
                    }
                    shown.put(name.toString(), inner);
                });
        return shown;
    }
}
