package dev.ait.daemon.base;

import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Request;
import java.util.List;
import java.util.Optional;

/** How a service talks to the caller during a request: messages, questions, and the terminal if there is one. */
public interface UserChannel {
    UserChannel NONE = new UserChannel() {};

    /** Warns of a problem that does not stop the request. */
    default void warn(String message) {}

    /** Suggests a next step. */
    default void hint(String message) {}

    /** Shows a line of progress, such as a project hook's output. */
    default void progress(String line) {}

    default Request.Terminal terminal() {
        return Request.Terminal.NONE;
    }

    /** Whether the caller gave {@code --no-verify}. */
    default boolean skipsHooks() {
        return false;
    }

    /** Whether the caller has stopped waiting, as after Ctrl-C. */
    default boolean hasLeft() {
        return false;
    }

    /** Whether a question would reach a person. */
    default boolean canAsk() {
        return false;
    }

    /** Asks a yes-or-no question. Without a terminal the answer is no, unless the caller gave {@code --yes}. */
    default boolean confirm(String question) {
        return false;
    }

    /** Reads a line from the caller's terminal. Returns empty if there is no terminal, or at the end of its input. */
    default Optional<String> ask(String prompt) {
        return Optional.empty();
    }

    /** Runs a program on the caller's terminal. Returns its exit status, or empty if there is no terminal. */
    default Optional<Integer> runOnTerminal(Program program) {
        return Optional.empty();
    }

    /** The command that starts the caller's launcher, for use in wrappers and hooks. */
    default List<String> launcher() {
        return List.of("ait");
    }
}
