package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/** The program that confines a command: bubblewrap, or the user's container command. */
public interface SandboxTool {
    /** Throws if it is not installed. {@code scratch} is a private directory, which need not exist. */
    static SandboxTool of(Caller caller, List<String> command, Path scratch) {
        return command.isEmpty() ? new Bubblewrap(caller) : new ContainerCommand(caller, command, scratch);
    }

    /** Starts an empty sandbox, and throws if that fails. Returns whether it can have overlays. */
    boolean probe(boolean network);

    /** As {@link #probe}, but may trust an earlier success. A sandbox that then fails to start runs nothing. */
    default boolean requireWorking(boolean network) {
        return probe(network);
    }

    /** What it takes to start these programs, and the directories that start empty. */
    List<Mount> system(List<String> programs, boolean overlays);

    /** The confined command. {@code hidden} tells which variables it must not get. */
    Program wrap(Program command, List<Mount> mounts, boolean network, Predicate<String> hidden);
}
