package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** GitHub Copilot CLI without the wrapper. It runs the hooks in a project's settings for Claude Code. */
final class CopilotUnwrapped implements UnwrappedSupport {
    private final UnwrappedSupport claude = new ClaudeCodeUnwrapped();

    @Override
    public Path projectSettings(Path checkout) {
        return claude.projectSettings(checkout);
    }

    @Override
    public Path userSettings(Caller caller) {
        throw new AitException(ErrorCode.USAGE, "ait's hooks for Copilot go in a project's settings, not in the user's")
                .hint("in each repository, run: ait adapter setup copilot");
    }

    @Override
    public String merge(TextFiles.TextFile settings, boolean withHooks) {
        return claude.merge(settings, withHooks);
    }

    @Override
    public Optional<String> nextStep() {
        return Optional.of(
                "Copilot runs these hooks only in a folder that it trusts: start it here once, and have it remember that");
    }

    @Override
    public Optional<String> pendingWrite(JsonNode payload) {
        return Stream.ofNullable(
                        CopilotAdapter.toolCall(HookReport.EMPTY, payload, true).call())
                .filter(call -> payload.path("hook_event_name").asText().equals("PreToolUse")
                        && call.category() == Category.WRITE)
                .flatMap(call -> call.files().stream())
                .map(FileAccess::path)
                .findFirst();
    }

    /** An exit status would stop the call too, but the model would not learn why. */
    @Override
    public Ack.HookAck refuse(String reason) {
        ObjectNode decision = Json.object().put("permissionDecision", "deny").put("permissionDecisionReason", reason);
        return new Ack.HookAck(true, Json.compact(decision), "", 0);
    }

    @Override
    public WorktreeRequest readWorktreeRequest(String payload) {
        return claude.readWorktreeRequest(payload);
    }
}
