package dev.ait.daemon.agent.run;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.attempt.hosted.StartingPoint;
import dev.ait.daemon.base.Caller;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to run, and how to record it.
 *
 * @param context what the model should know before its first prompt, besides memory; if it is not null, even a plain
 *     command is given memory
 * @param capture whether the output goes into the result instead of to the caller's streams
 */
public record RunSpec(
        Adapter adapter,
        AgentCommand command,
        @Nullable String context,
        @Nullable String agentId,
        NewAttempt opening,
        @Nullable String commitMessage,
        boolean autoCommit,
        boolean capture) {
    /** The options for a new attempt. Without a title, the first prompt or the command supplies one. */
    public record NewAttempt(
            @Nullable String title,
            @Nullable String description,
            @Nullable String kind,
            @Nullable String name,
            @Nullable String base,
            @Nullable Boolean adopt,
            @Nullable StartingPoint from,
            boolean carry) {
        static final NewAttempt DEFAULT = new NewAttempt(null, null, null, null, null, null);

        public NewAttempt(
                @Nullable String title,
                @Nullable String description,
                @Nullable String kind,
                @Nullable String name,
                @Nullable String base,
                @Nullable Boolean adopt) {
            this(title, description, kind, name, base, adopt, null, false);
        }

        /** Takes from the starting point what the options leave open. */
        public NewAttempt startingAt(Optional<StartingPoint> point) {
            return point.map(at -> new NewAttempt(
                            title != null ? title : at.title(),
                            at.describe(description),
                            kind,
                            name,
                            base != null ? base : at.base(),
                            adopt,
                            at,
                            carry))
                    .orElse(this);
        }

        NewAttempt titled(@Nullable String text) {
            return new NewAttempt(text, description, kind, name, base, adopt, from, carry);
        }

        NewAttempt carrying(boolean wanted) {
            return new NewAttempt(title, description, kind, name, base, adopt, from, wanted);
        }
    }

    /** A run with default options. */
    public static RunSpec of(Adapter adapter, AgentCommand command) {
        return continuing(adapter, command, null, null, false);
    }

    /** One more run in an attempt that exists. */
    public static RunSpec continuing(
            Adapter adapter,
            AgentCommand command,
            @Nullable String context,
            @Nullable String agentId,
            boolean capture) {
        return new RunSpec(adapter, command, context, agentId, NewAttempt.DEFAULT, null, true, capture);
    }

    /** A run started through a wrapper, whose options can come only from the environment. */
    public static RunSpec wrapped(Caller caller, Adapter adapter, List<String> command) {
        return wrapped(caller, adapter, AgentCommand.typed(command));
    }

    public static RunSpec wrapped(Caller caller, Adapter adapter, AgentCommand command) {
        return of(adapter, command).withDefaults(caller);
    }

    /** Fills a missing title from {@code AIT_INTENT}, and a missing message from {@code AIT_COMMIT_MESSAGE}. */
    public RunSpec withDefaults(Caller caller) {
        return new RunSpec(
                adapter,
                command,
                context,
                agentId,
                opening.titled(orVariable(opening.title(), caller, "AIT_INTENT")),
                orVariable(commitMessage, caller, "AIT_COMMIT_MESSAGE"),
                autoCommit,
                capture);
    }

    /** Sets whether the attempt gets a copy of the caller's uncommitted changes. */
    public RunSpec carrying(boolean wanted) {
        return new RunSpec(
                adapter, command, context, agentId, opening.carrying(wanted), commitMessage, autoCommit, capture);
    }

    RunSpec withArguments(AgentArguments changed) {
        List<String> argv =
                Stream.concat(Stream.of(program()), changed.toList().stream()).toList();
        return with(
                new AgentCommand(argv, command.env(), command.prompt(), command.model(), command.resumption()),
                context);
    }

    RunSpec withContext(String text) {
        return with(command, text);
    }

    private RunSpec with(AgentCommand newCommand, @Nullable String newContext) {
        return new RunSpec(adapter, newCommand, newContext, agentId, opening, commitMessage, autoCommit, capture);
    }

    public String program() {
        return command.argv().get(0);
    }

    public AgentArguments arguments() {
        return AgentArguments.parse(
                adapter.grammar(), command.argv().subList(1, command.argv().size()));
    }

    ParsedCommandLine commandLine() {
        return adapter.read(arguments());
    }

    Optional<String> prompt() {
        return Optional.ofNullable(command.prompt())
                .or(() -> Optional.ofNullable(commandLine().prompt()));
    }

    String effectiveAgentId() {
        return requireNonNullElse(agentId, adapter.defaultAgentId());
    }

    private static @Nullable String orVariable(@Nullable String given, Caller caller, String variable) {
        return given != null
                ? given
                : caller.variable(variable).filter(value -> !value.isBlank()).orElse(null);
    }
}
