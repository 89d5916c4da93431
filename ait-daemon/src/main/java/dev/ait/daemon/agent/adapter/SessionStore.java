package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Caller;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An agent's own record of its conversations, which it files under the directory where each began. */
public interface SessionStore {
    /** A conversation on disk. */
    record Stored(String sessionId, Path transcript, long activeMs) {}

    /** {@code name} is one that the user gave. */
    record Heading(String firstPrompt, @Nullable String name) {}

    /** The conversations that began in the directory, the most recent first. */
    List<Stored> in(Caller caller, Path directory);

    /** Empty if nothing was said in the conversation. */
    Optional<Heading> heading(Stored session);

    /** Whether the conversation is filed under another directory, so that the agent finds it here only by its id. */
    boolean isFiledElsewhere(Caller caller, String sessionId, Path directory);

    /** Replaces the options that choose a conversation by one that names this one. */
    AgentArguments resume(AgentArguments arguments, String sessionId);
}
