package dev.ait.daemon.agent.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.wire.Ack;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** For an agent that also runs where no wrapper can, as in an editor: hooks in its settings, and what they may ask. */
public interface UnwrappedSupport {
    /** A hook's wish for a new worktree of this name, or for the removal of the one at this path. */
    record WorktreeRequest(@Nullable String name, @Nullable String path) {}

    Path projectSettings(Path checkout);

    Path userSettings(Caller caller);

    /** The file's text with ait's hooks, or without them, and all else as it is. Throws if the file is broken. */
    String merge(TextFiles.TextFile settings, boolean withHooks);

    /** The file that a tool is about to write, if the payload announces one. */
    Optional<String> pendingWrite(JsonNode payload);

    /** Stops the tool call, and tells the model why. */
    Ack.HookAck refuse(String reason);

    WorktreeRequest readWorktreeRequest(String payload);
}
