package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.ToolCategories;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files in which Aider keeps its session. Each attempt has one session. */
record AiderHistory(Path files, String attemptId) {
    private static final ToolCategories TOOLS = new ToolCategories("add", "edit", "run");

    /** Aider ends its own lines, unlike the model's, with two spaces. */
    private static final Pattern OWN_LINES =
            Pattern.compile("^((?:#### .*  \\n)++)|^> (.*)  $|^# aider chat started .*$", Pattern.MULTILINE);

    private static final Pattern MODEL = Pattern.compile("^> (?:Main model|Model): (\\S+) with ", Pattern.MULTILINE);

    private static final Pattern ACTION =
            Pattern.compile("Applied edit to (?<edit>.+)|Running (?<run>.+)|Added (?<add>.+) to the chat\\.?");

    static AiderHistory create(Path files, String attemptId) {
        AiderHistory history = new AiderHistory(files, attemptId);
        if (!Disk.exists(history.analytics())) {
            Disk.publish(history.analytics(), "", "rw-------");
        }
        return history;
    }

    Path chat() {
        return files.resolve(attemptId).resolve("chat.md");
    }

    /** The input history for the arrow keys, which all attempts share. */
    Path input() {
        return files.resolve("input.history");
    }

    Path analytics() {
        return files.resolve(attemptId).resolve("analytics.jsonl");
    }

    /** Reads the session, and redacts its files. They have no timestamps, so every entry gets the run's start time. */
    List<TranscriptSource.Entry> read(TranscriptSource records) throws IOException {
        Redactor redactor = records.redactor();
        for (Path file : List.of(chat(), input())) {
            Disk.read(file).ifPresent(text -> Disk.publish(file, redactor.redact(text), "rw-------"));
        }
        String chat = Disk.read(chat()).orElse("");
        String model = MODEL.matcher(chat)
                .results()
                .map(found -> found.group(1))
                .reduce((earlier, later) -> later)
                .orElse(null);
        HookReport session = HookReport.of(attemptId, null, model);
        List<TranscriptSource.Entry> entries = new ArrayList<>();
        for (HookReport report : reports(session, chat)) {
            entries.add(new TranscriptSource.Entry(
                    "aider:" + entries.size(), records.since(), records.workspace(), report));
        }
        entries.add(new TranscriptSource.Entry(
                "aider", records.since(), records.workspace(), session.with(readUsage(model))));
        return entries;
    }

    private static List<HookReport> reports(HookReport session, String chat) {
        List<HookReport> reports = new ArrayList<>();
        Matcher own = OWN_LINES.matcher(chat);
        for (int end = 0; own.find(); end = own.end()) {
            String answer = chat.substring(end, own.start()).strip();
            if (own.group(2) != null && own.group(2).startsWith("Tokens: ") && !answer.isEmpty()) {
                reports.add(session.with(Kind.ANSWER, answer));
            } else if (own.group(1) != null) {
                String prompt = own.group(1).replaceAll("(?m)^#### |  $", "").strip();
                if (!prompt.matches("<blank>|/(?!ask |code |architect ).*")) {
                    reports.add(session.with(Kind.PROMPT, prompt));
                }
            } else if (own.group(2) != null) {
                action(session, own.group(2)).ifPresent(reports::add);
            }
        }
        return reports;
    }

    private static Optional<HookReport> action(HookReport session, String line) {
        Matcher action = ACTION.matcher(line);
        return Stream.of("edit", "run", "add")
                .filter(tool -> action.matches() && action.group(tool) != null)
                .findFirst()
                .map(tool -> TOOLS.report(
                        session,
                        tool,
                        null,
                        Json.object().put(tool.equals("run") ? "command" : "file_path", action.group(tool)),
                        0,
                        true));
    }

    private List<ReplyUsage> readUsage(@Nullable String lastModel) throws IOException {
        List<ReplyUsage> charges = new ArrayList<>();
        AgentPayloads.scan(analytics(), Set.of("\"message_send\""), line -> {
            JsonNode sent = line.path("properties");
            // This log hides the name of a model that is not in Aider's list.
            String model = sent.path("main_model").asText().matches("None|.*/REDACTED")
                    ? lastModel
                    : AgentPayloads.text(sent, "main_model");
            charges.add(new ReplyUsage(
                    attemptId + ":" + charges.size(),
                    Instant.ofEpochSecond(line.path("time").asLong(), 999_000_000),
                    model,
                    new TokenUsage(
                            sent.path("prompt_tokens").asLong(),
                            0,
                            sent.path("completion_tokens").asLong(),
                            AgentPayloads.cost(sent))));
        });
        return charges;
    }
}
