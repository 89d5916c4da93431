package dev.ait.daemon.base;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** What Java cannot tell about the machine's processes. It covers those that this user may look at. */
public interface ProcessTable {
    ProcessTable SYSTEM = Files.isDirectory(Path.of("/proc/self/fd")) ? new ProcFiles() : new ProcessTools();

    /** Each process's working directory, by its id. */
    Map<Long, Path> directories();

    /** Whether the one's standard output is a pipe to the other's standard input. */
    boolean isPiped(long writer, long reader);

    /** Whether a program of this name still runs that was started by a process which led its own session. */
    boolean runsUnder(long leader, String program);

    /** A text that changes when the machine restarts. */
    String bootId();
}
