package dev.ait.daemon.agent.adapter;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's command line asks for.
 *
 * @param arguments the arguments to pass to the agent
 * @param directory the directory that the agent is told to work in, or a file there, as typed
 * @param worktreeName the name given for a worktree that the agent would have created itself
 * @param detached whether the program returns at once and leaves the agent working in the background
 */
public record ParsedCommandLine(
        AgentArguments arguments,
        @Nullable String prompt,
        @Nullable Resume resume,
        @Nullable String directory,
        @Nullable String worktreeName,
        boolean detached) {
    /** Which earlier session to resume. */
    public sealed interface Resume {
        /** The most recent one. */
        record Latest() implements Resume {}

        /** The one with this id or name. */
        record Named(String sessionId) implements Resume {}

        /** The one with this id, which the agent can resume only in the directory where it began. */
        record Anchored(String sessionId) implements Resume {}

        /** One that the agent will let the user choose. */
        record Picked() implements Resume {}

        static Resume of(Optional<String> sessionId) {
            return sessionId.<Resume>map(Named::new).orElseGet(Picked::new);
        }
    }

    public ParsedCommandLine(AgentArguments arguments) {
        this(arguments, null, null, null, null, false);
    }

    public ParsedCommandLine prompted(Optional<String> text) {
        return new ParsedCommandLine(
                arguments,
                text.filter(given -> !given.isBlank() && !given.equals("-")).orElse(null),
                resume,
                directory,
                worktreeName,
                detached);
    }

    public ParsedCommandLine resuming(@Nullable Resume which) {
        return new ParsedCommandLine(arguments, prompt, which, directory, worktreeName, detached);
    }

    public ParsedCommandLine in(Optional<String> place) {
        return new ParsedCommandLine(arguments, prompt, resume, place.orElse(null), worktreeName, detached);
    }

    /** Drops the options that make the agent create a worktree, because the attempt already has one. */
    public ParsedCommandLine withoutWorktree(String... options) {
        return new ParsedCommandLine(
                arguments.without(options),
                prompt,
                resume,
                directory,
                arguments.value(options).orElse(null),
                detached);
    }

    public ParsedCommandLine detachedIf(boolean condition) {
        return new ParsedCommandLine(arguments, prompt, resume, directory, worktreeName, condition);
    }
}
