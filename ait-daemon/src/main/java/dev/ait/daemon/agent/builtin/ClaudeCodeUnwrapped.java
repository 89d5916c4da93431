package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.HookTemplates;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Ack;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Hooks in Claude Code's settings, for use without the wrapper. The settings may be committed, so their commands
 * contain no machine-specific path, and for someone without ait they behave as Claude Code does with no hooks.
 */
final class ClaudeCodeUnwrapped implements UnwrappedSupport {
    private static final String FIELD = "$(sed -n 's/.*\"%s\": *\"\\([^\"]*\\)\".*/\\1/p')";
    private static final String WORKTREE = HookSettings.START + "if " + HookSettings.USABLE
            + "; then exec ait agent-worktree claude-code -- \"$(cat)\"; fi; ";

    private static final Map<String, String> COMMANDS = Map.of(
            "\"@REPORT@\"", Json.compact(HookSettings.reportCommand("claude-code")),
            "\"@CREATE@\"",
                    Json.compact(
                            WORKTREE + "n=" + FIELD.formatted("name")
                                    + "; d=$(git rev-parse --show-toplevel)/.claude/worktrees/$n; "
                                    + "[ -d \"$d\" ] || git worktree add -b \"worktree-$n\" \"$d\" >&2 || git worktree add \"$d\" \"worktree-$n\" >&2 && echo \"$d\""),
            "\"@REMOVE@\"",
                    Json.compact(WORKTREE + "git worktree remove \"" + FIELD.formatted("worktree_path") + "\""));

    private static final Set<String> WRITERS = Set.of("Edit", "MultiEdit", "Write", "NotebookEdit");
    private static final Set<String> READERS = Set.of("Read", "Glob", "Grep");

    /** Claude Code asks about some tools' settings even in the checkout, and its request does not say so. */
    private static final Pattern MAYBE_SETTINGS =
            Pattern.compile("(^|/)\\.|\\.(json|ya?ml|toml|properties)$", Pattern.CASE_INSENSITIVE);

    private static final int BLOCKS = 2;

    @Override
    public Path projectSettings(Path checkout) {
        return checkout.resolve(".claude/settings.json");
    }

    @Override
    public Path userSettings(Caller caller) {
        return ClaudeCodeSessions.home(caller)
                .orElseThrow(() -> new AitException(ErrorCode.INVALID_INPUT, "HOME is not set"))
                .resolve("settings.json");
    }

    @Override
    public String merge(TextFiles.TextFile file, boolean withHooks) {
        // Only one hook can create a worktree, and the user's own has priority.
        boolean ownWorktrees = hasOwnWorktreeHook(HookSettings.parse(file));
        return HookSettings.merge(
                file,
                HookTemplates.fill("claude-code/settings.json", COMMANDS),
                event -> withHooks && !(event.startsWith("Worktree") && ownWorktrees));
    }

    @Override
    public Optional<String> pendingWrite(JsonNode payload) {
        boolean announces = payload.path("hook_event_name").asText().equals("PreToolUse")
                && WRITERS.contains(payload.path("tool_name").asText());
        return Optional.ofNullable(
                announces ? AgentPayloads.text(payload.path("tool_input"), "file_path", "notebook_path") : null);
    }

    @Override
    public Ack.HookAck refuse(String reason) {
        return new Ack.HookAck(true, "", reason + "\n", BLOCKS);
    }

    @Override
    public Optional<Ack.HookAck> admitTo(Path worktree, JsonNode payload) {
        String tool = payload.path("tool_name").asText();
        String path = AgentPayloads.text(payload.path("tool_input"), "file_path", "notebook_path", "path");
        if (path == null || !payload.path("hook_event_name").asText().equals("PermissionRequest")) {
            return Optional.empty();
        }
        Path file = RealPaths.of(ByteStrings.resolve(worktree, path));
        boolean freeInCheckout = READERS.contains(tool)
                || (WRITERS.contains(tool)
                        && payload.path("permission_mode").asText().equals("acceptEdits")
                        && !MAYBE_SETTINGS
                                .matcher(worktree.relativize(file).toString())
                                .find());
        // Claude Code makes no such suggestion if it asks because of an "ask" rule.
        boolean onlyOutside = payload.path("permission_suggestions")
                .valueStream()
                .anyMatch(suggestion -> suggestion.path("type").asText().equals("addDirectories")
                        || suggestion.at("/rules/0/toolName").asText().equals("Read"));
        if (!freeInCheckout || !onlyOutside || !file.startsWith(worktree)) {
            return Optional.empty();
        }
        ObjectNode answer = Json.object();
        answer.putObject("hookSpecificOutput")
                .put("hookEventName", "PermissionRequest")
                .putObject("decision")
                .put("behavior", "allow")
                .putArray("updatedPermissions")
                .addObject()
                .put("type", "addDirectories")
                .put("destination", "session")
                .putArray("directories")
                .add(worktree.toString());
        return Optional.of(new Ack.HookAck(true, Json.compact(answer), "", 0));
    }

    @Override
    public WorktreeRequest readWorktreeRequest(String text) {
        JsonNode payload = AgentPayloads.parse(text);
        return new WorktreeRequest(AgentPayloads.text(payload, "name"), AgentPayloads.text(payload, "worktree_path"));
    }

    @Override
    public Optional<Path> ownWorktreeHook(Caller caller, List<Path> checkouts) {
        return Stream.concat(
                        checkouts.stream()
                                .map(this::projectSettings)
                                .flatMap(file -> Stream.of(file, file.resolveSibling("settings.local.json"))),
                        caller.variable("HOME").stream().map(home -> userSettings(caller)))
                .filter(file -> {
                    try {
                        return hasOwnWorktreeHook(HookSettings.parse(TextFiles.readOrEmpty(file)));
                    } catch (AitException invalid) {
                        // Claude Code does not use such a file either.
                        return false;
                    }
                })
                .findFirst();
    }

    @Override
    public Optional<String> worktreeLeft(JsonNode payload) {
        return Optional.ofNullable(
                payload.path("hook_event_name").asText().equals("SubagentStop")
                        ? AgentPayloads.text(payload, "cwd")
                        : payload.path("tool_name").asText().equals("ExitWorktree")
                                ? AgentPayloads.text(payload.path("tool_response"), "worktreePath")
                                : null);
    }

    @Override
    public Optional<Subagent> subagent(JsonNode payload) {
        return Optional.ofNullable(AgentPayloads.text(payload.path("tool_response"), "agentId"))
                .map(id -> new Subagent(
                        "agent-" + id, payload.at("/tool_input/description").asText("")))
                .filter(subagent -> !subagent.task().isBlank());
    }

    private static boolean hasOwnWorktreeHook(JsonNode settings) {
        return settings.at("/hooks/WorktreeCreate")
                .valueStream()
                .flatMap(group -> group.path("hooks").valueStream())
                .anyMatch(hook -> !HookSettings.isOurs(hook));
    }
}
