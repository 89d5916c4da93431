package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.ByteStrings;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Prepares processes whose arguments, directory and environment are {@link ByteStrings}, in any locale. */
final class RawProcessBuilder {
    /**
     * A shell script that unescapes its arguments and runs the command. The arguments are the directory, the variables,
     * "--" and the command. The appended x stops command substitution from stripping trailing line feeds.
     */
    private static final String DECODER = """
            for ait_word do
              shift
              case $ait_word in *\\\\*) ait_word=$(printf '%bx' "$ait_word"); ait_word=${ait_word%x} ;; esac
              set -- "$@" "$ait_word"
            done
            cd -P "$1" || exit 126
            while shift; [ "$1" != -- ]; do export "$1"; done
            shift
            exec "$@"
            """;

    private RawProcessBuilder() {}

    /** The first word of the command must be a path. */
    static ProcessBuilder builder(List<String> command, String directory, Map<String, @Nullable String> changes) {
        Map<String, @Nullable String> plain = new LinkedHashMap<>();
        List<String> words = new ArrayList<>(List.of(directory));
        for (Map.Entry<String, @Nullable String> change : changes.entrySet()) {
            String value = change.getValue();
            if (value == null || survivesJava(value)) {
                plain.put(change.getKey(), value);
            } else {
                words.add(change.getKey() + "=" + value);
            }
        }
        words.add("--");
        words.addAll(command);
        ProcessBuilder builder = words.stream().allMatch(RawProcessBuilder::survivesJava)
                ? new ProcessBuilder(command).directory(new File(directory))
                : throughShell(words);
        // Java keeps the exact bytes of the variables that are left alone.
        ProcessContext.apply(plain, builder.environment());
        return builder;
    }

    /** Finds the file that a shell in the directory would run for the name, or else a match that is not executable. */
    static Optional<Path> locate(String name, Path directory, String searchPath) {
        List<Path> files = Arrays.stream(name.contains("/") ? new String[] {""} : searchPath.split(":", -1))
                .map(entry -> ByteStrings.resolve(ByteStrings.resolve(directory, entry), name))
                .filter(Files::exists)
                .toList();
        return files.stream()
                .filter(RawProcessBuilder::isRunnable)
                .findFirst()
                .or(() -> files.stream().findFirst());
    }

    static boolean isRunnable(Path file) {
        return Files.isRegularFile(file) && Files.isExecutable(file);
    }

    /**
     * Whether Java passes the text to a process unchanged. Java 17 encodes a command in the default charset, and later
     * releases in the charset of file names.
     */
    private static boolean survivesJava(String text) {
        return ByteStrings.fitsFileName(text)
                && (Charset.defaultCharset().equals(UTF_8) || text.chars().allMatch(c -> c < 0x80));
    }

    private static ProcessBuilder throughShell(List<String> words) {
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", DECODER, "ait"));
        for (String word : words) {
            StringBuilder escaped = new StringBuilder();
            for (byte b : ByteStrings.encode(word)) {
                escaped.append(b < 0 || b == '\\' ? "\\0" + Integer.toOctalString(b & 0xff) : String.valueOf((char) b));
            }
            command.add(escaped.toString());
        }
        return new ProcessBuilder(command);
    }
}
