package dev.ait.daemon.agent.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Ack;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Support for an agent that also runs without a wrapper, as in an editor, and reports through hooks in its settings.
 */
public interface UnwrappedSupport {
    /** A hook's request to create a worktree with this name, or to remove the one at this path. */
    record WorktreeRequest(@Nullable String name, @Nullable String path) {}

    Path projectSettings(Path checkout);

    Path userSettings(Caller caller);

    /** Returns the file's text with ait's hooks added or removed, and all else unchanged. Throws if it is invalid. */
    String merge(TextFiles.TextFile settings, boolean withHooks);

    /** The file that a tool is about to write, if the payload announces one. */
    Optional<String> pendingWrite(JsonNode payload);

    /** Stops the tool call, and tells the model why. */
    Ack.HookAck refuse(String reason);

    /**
     * If the agent is about to ask the user only because a file lies in this worktree instead of the checkout, the
     * answer that lets the conversation work there.
     */
    default Optional<Ack.HookAck> admitTo(Path worktree, JsonNode payload) {
        return Optional.empty();
    }

    /** What the user can do to let the agent work in a directory, as the end of "ask the user to". */
    default String howToAdmit(Path directory) {
        return "type '/add-dir %s'".formatted(directory);
    }

    default WorktreeRequest readWorktreeRequest(String payload) {
        throw new AitException(ErrorCode.USAGE, "this agent has no hooks for worktrees");
    }

    /** What the user must do before the agent runs hooks that have just been added. */
    default Optional<String> nextStep() {
        return Optional.empty();
    }

    /** The settings file in which the user has a hook of their own that makes worktrees. */
    default Optional<Path> ownWorktreeHook(Caller caller, List<Path> checkouts) {
        return Optional.empty();
    }

    /** The worktree that a subagent or the session has stopped working in, if the payload says so. */
    default Optional<String> worktreeLeft(JsonNode payload) {
        return Optional.empty();
    }

    /** The subagent that the payload reports to have been started. */
    default Optional<Subagent> subagent(JsonNode payload) {
        return Optional.empty();
    }

    /** {@code worktree} is the name under which it asks for one. */
    record Subagent(String worktree, String task) {}
}
