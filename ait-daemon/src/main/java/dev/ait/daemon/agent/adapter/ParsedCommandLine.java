package dev.ait.daemon.agent.adapter;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's command line asks for.
 *
 * @param arguments what the agent is to get
 * @param directory where the agent is told to work, or a file there, as typed
 * @param worktreeName the name that was given for a worktree of the agent's own making
 * @param detached whether the program returns at once and leaves the agent working
 */
public record ParsedCommandLine(
        AgentArguments arguments,
        @Nullable String prompt,
        @Nullable Resume resume,
        @Nullable String directory,
        @Nullable String worktreeName,
        boolean detached) {
    /** Which earlier conversation is meant. */
    public sealed interface Resume {
        /** The most recent one. */
        record Latest() implements Resume {}

        /** The one with this id or name. */
        record Named(String sessionId) implements Resume {}

        /** The one with this id, which the agent can go on with only in the directory where it began. */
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

    /** Drops the options by which the agent would make a worktree, as the attempt is that worktree. */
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
