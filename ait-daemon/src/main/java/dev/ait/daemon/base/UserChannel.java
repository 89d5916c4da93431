package dev.ait.daemon.base;

import dev.ait.schema.wire.Program;
import java.util.List;
import java.util.Optional;

/** The caller's side of a request: where a service's asides go, and the terminal, if there is one. */
public interface UserChannel {
    UserChannel NONE = new UserChannel() {};

    /** Something that the caller should know although the request goes on. */
    default void warn(String message) {}

    /** A next step. */
    default void hint(String message) {}

    /** A line of what is going on, such as a hook's output. */
    default void progress(String line) {}

    /** Whether the caller gave {@code --no-verify}. */
    default boolean skipsHooks() {
        return false;
    }

    /** Whether the caller has stopped waiting, as after Ctrl-C. */
    default boolean hasLeft() {
        return false;
    }

    /** Asks a yes-or-no question. Without a terminal the answer is no, unless the caller gave {@code --yes}. */
    default boolean confirm(String question) {
        return false;
    }

    /** Reads a line from the caller's terminal; nothing if there is none, or at the end of its input. */
    default Optional<String> ask(String prompt) {
        return Optional.empty();
    }

    /** Runs a program on the caller's terminal and gives its exit status, or nothing if there is no terminal. */
    default Optional<Integer> runOnTerminal(Program program) {
        return Optional.empty();
    }

    /** The words that start the caller's ait, for wrappers and hooks. */
    default List<String> launcher() {
        return List.of("ait");
    }
}
