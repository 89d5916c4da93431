package dev.ait.daemon.workspace.project;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code post_create} is going to run, as far as reading can tell. Nothing is run. */
public final class PostCreateText {
    private static final int MAX_SCRIPT_BYTES = 256 * 1024;

    private PostCreateText() {}

    /** The lines of {@code post_create}, with the text of the scripts and the Makefile that they name. */
    public static String of(Config config, Path worktree) {
        List<String> lines = config.get(ConfigKeys.POST_CREATE).value();
        Stream<String> scripts = lines.stream()
                .flatMap(line -> Arrays.stream(line.split("[\\s;&|'\"]+")))
                .map(word -> word.equals("make")
                        ? "Makefile"
                        : word.equals("just")
                                ? "justfile"
                                : word.replaceFirst("^\\$\\{?AIT_(REPO_ROOT|WORKSPACE_REF)}?/", ""))
                .filter(word -> word.indexOf('\0') < 0)
                .map(word -> ByteStrings.resolve(worktree, word))
                .filter(file -> Files.isRegularFile(file)
                        && Files.isReadable(file)
                        && file.toFile().length() <= MAX_SCRIPT_BYTES)
                .flatMap(file -> Disk.read(file).stream());
        return Stream.concat(lines.stream(), scripts).collect(Collectors.joining("\n"));
    }
}
