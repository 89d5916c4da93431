package dev.ait.daemon.workspace.removal;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds processes that are working in a directory. Without {@code /proc}, as on macOS, it finds none. */
final class DirectoryProcesses {
    private DirectoryProcesses() {}

    /** Ignores the processes in {@code spared} and their descendants. */
    static boolean anyIn(Path directory, List<ProcessHandle> spared) {
        Set<Path> skipped = spared.stream()
                .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
                .map(process -> Path.of("/proc", String.valueOf(process.pid())))
                .collect(Collectors.toSet());
        return Disk.list(Path.of("/proc")).stream()
                .anyMatch(process -> !skipped.contains(process) && worksIn(process, directory));
    }

    private static boolean worksIn(Path process, Path directory) {
        try {
            return Files.readSymbolicLink(process.resolve("cwd")).startsWith(directory);
        } catch (IOException notOursOrGone) {
            return false;
        }
    }
}
