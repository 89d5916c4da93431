package dev.ait.daemon.workspace.project;

import java.util.List;
import java.util.function.Consumer;

/** Runs a project's commands in one directory, one after another, so that each finds what the earlier ones built. */
public interface ProjectCommands extends AutoCloseable {
    /** {@code output} gets each line as it arrives. Throws if the caller leaves. */
    UserCommand.Outcome run(List<String> argv, Consumer<String> output);

    @Override
    default void close() {}
}
