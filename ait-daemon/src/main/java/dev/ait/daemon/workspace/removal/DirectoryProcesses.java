package dev.ait.daemon.workspace.removal;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds processes that are working in a directory. Without {@code /proc}, as on macOS, it finds none. */
final class DirectoryProcesses {
    private static final Path PROC = Path.of("/proc");

    private DirectoryProcesses() {}

    /** Leaves out the processes in {@code spared} and their descendants. */
    static List<ProcessHandle> in(Path directory, List<ProcessHandle> spared) {
        Set<ProcessHandle> skipped = spared.stream()
                .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
                .collect(Collectors.toSet());
        return Disk.list(PROC).stream()
                .filter(entry -> link(entry.resolve("cwd"))
                        .filter(cwd -> cwd.startsWith(directory))
                        .isPresent())
                .map(entry -> PROC.relativize(entry).toString())
                .filter(name -> name.chars().allMatch(Character::isDigit))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
                .filter(process -> !skipped.contains(process))
                .toList();
    }

    /** Leaves out each ait command, the shells that it was typed in, and the program that its output is piped to. */
    static List<ProcessHandle> withoutCommands(List<ProcessHandle> processes) {
        List<ProcessHandle> commands =
                processes.stream().filter(DirectoryProcesses::isLauncher).toList();
        return processes.stream()
                .filter(process -> commands.stream()
                        .noneMatch(command -> isSelfOrAncestor(process, command) || readsOutput(process, command)))
                .toList();
    }

    static String name(ProcessHandle process) {
        String command = process.info().command().orElse("a process");
        return command.substring(command.lastIndexOf('/') + 1);
    }

    private static boolean isLauncher(ProcessHandle process) {
        return name(process).equals("ait")
                || (name(process).equals("java")
                        && process.info().commandLine().orElse("").contains("dev.ait.cli."));
    }

    private static boolean isSelfOrAncestor(ProcessHandle process, ProcessHandle of) {
        return process.equals(of)
                || of.parent()
                        .filter(parent -> isSelfOrAncestor(process, parent))
                        .isPresent();
    }

    private static boolean readsOutput(ProcessHandle process, ProcessHandle of) {
        Optional<Path> output = link(PROC.resolve(of.pid() + "/fd/1"))
                .filter(target -> target.toString().startsWith("pipe:"));
        return output.isPresent() && output.equals(link(PROC.resolve(process.pid() + "/fd/0")));
    }

    private static Optional<Path> link(Path link) {
        try {
            return Optional.of(Files.readSymbolicLink(link));
        } catch (IOException notOursOrGone) {
            return Optional.empty();
        }
    }
}
