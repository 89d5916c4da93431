package dev.ait.daemon.agent.adapter;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.provenance.checkpoint.ToolInput;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.wire.EventPayload.Access;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Classifies an agent's tools by what they do. Each component is a space-separated list of tool names. */
public record ToolCategories(String reading, String writing, String running) {
    private static final Pattern PATCHED_FILE =
            Pattern.compile("^\\*\\*\\* (?:(?:Add|Update|Delete) File|Move to): (.+)$", Pattern.MULTILINE);

    /** Adds a tool call to the report. Agents name tool arguments alike enough for one method to serve them all. */
    public HookReport report(
            HookReport report, String tool, @Nullable String callId, JsonNode input, long durationMs, boolean success) {
        Category category = category(tool);
        boolean patch = tool.equals("apply_patch");
        Stream<String> paths = patch
                ? PATCHED_FILE
                        .matcher(requireNonNullElse(AgentPayloads.text(input, "command", "patchText"), ""))
                        .results()
                        .map(file -> file.group(1).strip())
                : Stream.ofNullable(AgentPayloads.text(input, "file_path", "filePath", "notebook_path"));
        List<FileAccess> files = category == Category.OTHER
                ? List.of()
                : paths.map(path -> new FileAccess(path, category == Category.WRITE ? Access.WRITE : Access.READ))
                        .toList();
        return report.with(
                new Observation.ToolCall(tool, callId, category, Math.max(0, durationMs), success, files),
                patch ? null : AgentPayloads.text(input, "command", "pattern", "url", "query", "description"),
                new ToolInput(
                        patch
                                ? patchLines(input, "+")
                                : texts(input, "new_string", "newString", "new_str", "content", "file_text"),
                        patch ? patchLines(input, "-") : texts(input, "old_string", "oldString", "old_str"),
                        Stream.of("run_in_background", "is_background", "detach")
                                .anyMatch(flag -> input.path(flag).asBoolean())));
    }

    private static List<String> texts(JsonNode input, String... fields) {
        return Arrays.stream(fields)
                .flatMap(field -> input.findValuesAsText(field).stream())
                .toList();
    }

    private static List<String> patchLines(JsonNode input, String sign) {
        return requireNonNullElse(AgentPayloads.text(input, "command", "patchText"), "")
                .lines()
                .filter(line -> line.startsWith(sign) && !line.substring(1).isBlank())
                .map(line -> line.substring(1))
                .toList();
    }

    /** The same for a payload with Claude Code's field names, which Codex and Cursor also use. */
    public HookReport report(HookReport report, JsonNode payload, long durationMs, boolean success) {
        HookReport call = report(
                report,
                payload.path("tool_name").asText("unknown"),
                AgentPayloads.text(payload, "tool_use_id"),
                payload.path("tool_input"),
                durationMs,
                success);
        return call.replacing(payload.at("/tool_response/originalFile").asText(""));
    }

    public HookReport starting(HookReport report, JsonNode payload) {
        return report(report, payload, 0, true).starting();
    }

    /** The report of a call that is about to run. */
    public HookReport starting(HookReport report, String tool, @Nullable String callId, JsonNode input) {
        return report(report, tool, callId, input, 0, true).starting();
    }

    private Category category(String tool) {
        if (lists(running, tool)) {
            return Category.COMMAND;
        }
        return lists(writing, tool) ? Category.WRITE : lists(reading, tool) ? Category.READ : Category.OTHER;
    }

    private static boolean lists(String names, String tool) {
        return List.of(names.split(" ")).contains(tool);
    }
}
