package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads Gemini CLI's chat files, and the text that they share with its hook payloads. */
final class GeminiChats {
    private static final ToolCategories TOOLS = new ToolCategories(
            "read_file read_many_files list_directory glob grep_search search_file_content",
            "replace write_file",
            "run_shell_command");
    private static final Pattern CONTEXT = Pattern.compile("<(hook|session)_context>.*?</\\1_context>", Pattern.DOTALL);
    private static final Pattern FAILURE = Pattern.compile("^Exit Code: [1-9]", Pattern.MULTILINE);

    /** Gemini withdraws the shell from a model that may run no command at all. */
    private static final Pattern REFUSAL =
            Pattern.compile("Tool execution denied by policy|Tool \"run_shell_command\" not found");

    /** The file repeats a message whenever it changes. This has each one's last version, in its first position. */
    private record Chat(String sessionId, Collection<JsonNode> messages) {}

    private GeminiChats() {}

    /** Puts context before a prompt in the format that Gemini uses for a hook's context. */
    static String withContext(String context, String prompt) {
        return "<hook_context>" + context.replace("</hook_context>", "") + "</hook_context>\n\n" + prompt;
    }

    static String withoutContext(String prompt) {
        return CONTEXT.matcher(prompt).replaceAll("").strip();
    }

    static HookReport toolCall(HookReport report, String tool, JsonNode input, boolean completed, String output) {
        boolean failed =
                tool.equals("run_shell_command") && FAILURE.matcher(output).find();
        return TOOLS.report(report, tool, null, input, 0, completed && !failed);
    }

    static List<ReplyUsage> readUsage(Path transcript) throws IOException {
        Chat chat = read(transcript);
        List<JsonNode> messages = new ArrayList<>(chat.messages());
        if (chat.sessionId().matches("[\\w-]+")) {
            for (Path subagent : AgentPayloads.jsonLinesIn(transcript.resolveSibling(chat.sessionId()))) {
                messages.addAll(read(subagent).messages());
            }
        }
        return messages.stream()
                .filter(message -> message.path("tokens").isObject())
                .map(GeminiChats::usage)
                .toList();
    }

    /** Reads the run's events from the chats of every directory in the worktree. */
    static List<TranscriptSource.Entry> entries(TranscriptSource records) throws IOException {
        List<TranscriptSource.Entry> entries = new ArrayList<>();
        Optional<Path> projects = records.sandboxed()
                ? Optional.of(records.files())
                : GeminiExtension.home(records.caller()).map(home -> home.resolve("tmp"));
        for (Path project : projects.map(Disk::list).orElse(List.of())) {
            Path note = project.resolve(".project_root");
            Path directory =
                    Path.of(Files.isRegularFile(note) ? Files.readString(note).strip() : "");
            if (directory.startsWith(records.workspace())) {
                for (Path file : AgentPayloads.jsonLinesIn(project.resolve("chats"))) {
                    addEntries(file, directory, entries);
                }
            }
        }
        entries.removeIf(entry -> entry.at().isBefore(records.since()));
        return entries;
    }

    private static void addEntries(Path file, Path directory, List<TranscriptSource.Entry> entries) throws IOException {
        Chat chat = read(file);
        HookReport report = HookReport.of(chat.sessionId(), file.toString(), null);
        for (JsonNode message : chat.messages()) {
            List<HookReport> reports = reports(report, message);
            for (int i = 0; i < reports.size(); i++) {
                entries.add(new TranscriptSource.Entry(
                        message.path("id").asText() + ":" + i, AgentPayloads.time(message), directory, reports.get(i)));
            }
        }
    }

    private static List<HookReport> reports(HookReport report, JsonNode message) {
        JsonNode content = message.path("content");
        String text = content.isTextual()
                ? content.asText()
                : content.valueStream().map(part -> part.path("text").asText()).collect(Collectors.joining());
        if (!message.path("toolCalls").isEmpty()) {
            return message.path("toolCalls")
                    .valueStream()
                    .map(call -> storedCall(report, call))
                    .toList();
        }
        return switch (withoutContext(text).isEmpty()
                ? ""
                : message.path("type").asText()) {
            case "user" -> List.of(report.with(Kind.PROMPT, withoutContext(text)));
            case "gemini" -> List.of(report.with(Kind.ANSWER, text));
            default -> List.of();
        };
    }

    private static HookReport storedCall(HookReport report, JsonNode call) {
        String tool = call.path("name").asText("unknown");
        JsonNode response = call.at("/result/0/functionResponse/response");
        if (REFUSAL.matcher(response.path("error").asText()).lookingAt()) {
            return report.with(Kind.REFUSED, call.at("/args/command").asText(tool));
        }
        return toolCall(
                report,
                tool,
                call.path("args"),
                call.path("status").asText().equals("success"),
                response.path("output").asText());
    }

    private static ReplyUsage usage(JsonNode message) {
        JsonNode tokens = message.path("tokens");
        TokenUsage usage = TokenUsage.ofPrompt(
                tokens.path("input").asLong() + tokens.path("tool").asLong(),
                tokens.path("cached").asLong(),
                tokens.path("output").asLong() + tokens.path("thoughts").asLong());
        return new ReplyUsage(
                message.path("id").asText(), AgentPayloads.time(message), AgentPayloads.text(message, "model"), usage);
    }

    private static Chat read(Path file) throws IOException {
        List<String> sessions = new ArrayList<>();
        Map<String, JsonNode> messages = new LinkedHashMap<>();
        AgentPayloads.scan(file, Set.of("\"id\"", "\"sessionId\""), line -> {
            if (line.has("id")) {
                messages.put(line.path("id").asText(), line);
            } else if (line.has("sessionId")) {
                sessions.add(line.path("sessionId").asText());
            }
        });
        return new Chat(sessions.isEmpty() ? "" : sessions.get(0), messages.values());
    }
}
