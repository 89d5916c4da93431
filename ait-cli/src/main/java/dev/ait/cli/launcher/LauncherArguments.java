package dev.ait.cli.launcher;

import dev.ait.schema.ByteStrings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The minimal parsing of the command line that a launcher needs. */
final class LauncherArguments {
    private LauncherArguments() {}

    /**
     * Applies the {@code -C DIR} options to {@code cwd}. This is only a guess, which the daemon corrects if it is
     * wrong.
     */
    static Path directory(List<String> argv, Path cwd) {
        Path directory = cwd;
        for (int i = 0; i + 1 < argv.size() && !argv.get(i).equals("--"); i++) {
            if (argv.get(i).equals("-C")) {
                directory = ByteStrings.resolve(directory, argv.get(++i));
            }
        }
        return directory;
    }

    /** Whether the command must neither start nor replace the daemon. */
    static boolean arePassive(List<String> argv) {
        List<String> words = new ArrayList<>();
        for (int i = 0; i < argv.size() && words.size() < 2; i++) {
            String argument = argv.get(i);
            if (argument.equals("-C") || argument.equals("--format")) {
                i++;
            } else if (!argument.startsWith("-")) {
                words.add(argument);
            }
        }
        return words.isEmpty() || words.equals(List.of("daemon", "status")) || words.equals(List.of("daemon", "stop"));
    }
}
