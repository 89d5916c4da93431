package dev.ait.cli.launcher;

import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The arguments, directory and environment that ait was started with, as {@link ByteStrings}. They are read from /proc
 * where it exists, because Java decodes them by the locale and loses bytes that are not valid in it.
 *
 * @param env the user's own environment
 * @param restore the changes that turn this JVM's environment into the user's; null removes a variable
 */
public record ProcessContext(
        List<String> argv, Path cwd, Map<String, String> env, Map<String, @Nullable String> restore) {
    /**
     * The prefix under which the installed launcher script saves each variable that it overrides for Java. The saved
     * value is "=VALUE", or empty if the variable was not set.
     */
    private static final String SAVED = "AIT_SAVED_";

    public static ProcessContext ofThisProcess(String[] args) {
        Map<String, String> env = environment();
        Map<String, @Nullable String> restore = new LinkedHashMap<>();
        for (Map.Entry<String, String> entry : env.entrySet()) {
            if (entry.getKey().startsWith(SAVED)) {
                String saved = entry.getValue();
                restore.put(entry.getKey(), null);
                restore.put(entry.getKey().substring(SAVED.length()), saved.isEmpty() ? null : saved.substring(1));
            }
        }
        apply(restore, env);
        List<String> words = readProc("cmdline");
        List<String> argv =
                words.size() > args.length ? words.subList(words.size() - args.length, words.size()) : List.of(args);
        return new ProcessContext(argv, directory(), env, restore);
    }

    static void apply(Map<String, @Nullable String> changes, Map<String, String> env) {
        for (Map.Entry<String, @Nullable String> change : changes.entrySet()) {
            String value = change.getValue();
            if (value == null) {
                env.remove(change.getKey());
            } else {
                env.put(change.getKey(), value);
            }
        }
    }

    private static Map<String, String> environment() {
        Map<String, String> env = new LinkedHashMap<>();
        for (String entry : readProc("environ")) {
            int equals = entry.indexOf('=');
            if (equals > 0) {
                env.putIfAbsent(entry.substring(0, equals), entry.substring(equals + 1));
            }
        }
        return env.isEmpty() ? new LinkedHashMap<>(System.getenv()) : env;
    }

    private static Path directory() {
        try {
            return ByteStrings.realPath(Path.of("/proc/self/cwd"));
        } catch (IOException noProc) {
            return Path.of("").toAbsolutePath();
        }
    }

    private static List<String> readProc(String name) {
        byte[] bytes;
        try {
            bytes = Files.readAllBytes(Path.of("/proc/self", name));
        } catch (IOException noProc) {
            return List.of();
        }
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == 0) {
                words.add(ByteStrings.decode(Arrays.copyOfRange(bytes, start, i)));
                start = i + 1;
            }
        }
        return words;
    }
}
