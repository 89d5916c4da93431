package dev.ait.daemon.workspace.removal;

import dev.ait.daemon.base.ProcessTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds processes that are working in a directory. */
final class DirectoryProcesses {
    private DirectoryProcesses() {}

    /** Leaves out the processes in {@code spared} and their descendants. */
    static List<ProcessHandle> in(Path directory, List<ProcessHandle> spared) {
        Set<ProcessHandle> skipped = spared.stream()
                .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
                .collect(Collectors.toSet());
        return ProcessTable.SYSTEM.directories().entrySet().stream()
                .filter(entry -> entry.getValue().startsWith(directory))
                .map(Map.Entry::getKey)
                .sorted()
                .flatMap(pid -> ProcessHandle.of(pid).stream())
                .filter(process -> !skipped.contains(process))
                .toList();
    }

    /** Leaves out each ait command, the shells that it was typed in, and the program that its output is piped to. */
    static List<ProcessHandle> withoutCommands(List<ProcessHandle> processes) {
        List<ProcessHandle> commands =
                processes.stream().filter(DirectoryProcesses::isLauncher).toList();
        return processes.stream()
                .filter(process -> commands.stream()
                        .noneMatch(command -> isSelfOrAncestor(process, command)
                                || ProcessTable.SYSTEM.isPiped(command.pid(), process.pid())))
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
}
