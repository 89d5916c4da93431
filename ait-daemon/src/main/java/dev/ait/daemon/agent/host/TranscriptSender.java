package dev.ait.daemon.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.Json;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sends home what an agent adds to its transcripts, redacted and with home's times, so that tokens are counted there. */
final class TranscriptSender {
    /** Home needs a transcript's figures and answers, not the files that the agent has read. */
    private static final int MAX_TEXT = 16 * 1024;

    private static final int MAX_PART = 1 << 20;

    private final Link<ToWorker, FromWorker> link;
    private final Redactor redactor;
    private final Duration clockOffset;
    private final Map<Path, String> names = new LinkedHashMap<>();
    private final Map<Path, Long> sentBytes = new HashMap<>();

    TranscriptSender(Link<ToWorker, FromWorker> link, Redactor redactor, Duration clockOffset) {
        this.link = link;
        this.redactor = redactor;
        this.clockOffset = clockOffset;
    }

    /** A copy of some JSON, with each string changed. */
    static JsonNode mapTexts(JsonNode node, UnaryOperator<String> change) {
        if (node.isObject()) {
            ObjectNode copy = Json.object();
            node.forEachEntry((key, value) -> copy.set(key, mapTexts(value, change)));
            return copy;
        }
        if (node.isArray()) {
            return Json.mapper()
                    .createArrayNode()
                    .addAll(node.valueStream()
                            .map(item -> mapTexts(item, change))
                            .toList());
        }
        return node.isTextual() ? TextNode.valueOf(change.apply(node.asText())) : node;
    }

    /** Follows a transcript from now on, and returns its name at home. */
    synchronized String follow(Path file) {
        return names.computeIfAbsent(
                file, path -> Ids.sha256(path.toString()).substring(0, 16) + "/" + safe(path.getFileName()));
    }

    /** A subagent's transcript lies in a directory that is named after its parent's. */
    synchronized void sendNew() {
        for (Map.Entry<Path, String> known : List.copyOf(names.entrySet())) {
            String subagents = known.getKey().toString().replaceFirst("\\.jsonl$", "") + "/subagents";
            for (Path file : AgentPayloads.jsonLinesIn(Path.of(subagents))) {
                send(file, known.getValue().replaceFirst("\\.jsonl$", "") + "/subagents/" + safe(file.getFileName()));
            }
            send(known.getKey(), known.getValue());
        }
    }

    /** Sends the files that an agent without hooks has written for its adapter. They add to those of its earlier runs. */
    void sendRecords(Path directory) {
        for (Path file : Disk.list(directory)) {
            String name = safe(directory.getFileName()) + "/" + safe(file.getFileName());
            String text = redactor.redact(Disk.read(file).orElse(""));
            for (int at = 0; at < text.length(); at += MAX_PART) {
                link.send(new FromWorker.Transcript(
                        name, false, text.substring(at, Math.min(text.length(), at + MAX_PART))));
            }
        }
    }

    private void send(Path file, String name) {
        long from = sentBytes.getOrDefault(file, 0L);
        if (!Files.isRegularFile(file) || file.toFile().length() <= from) {
            return;
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.skipNBytes(from);
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            StringBuilder part = new StringBuilder();
            long end = from;
            for (int next = 0; next >= 0; ) {
                next = in.read();
                if (next == '\n') {
                    end += line.size() + 1;
                    String text = convert(line.toString(UTF_8));
                    part.append(text.length() < MAX_PART ? text + "\n" : "");
                    line.reset();
                } else {
                    line.write(next);
                }
                if (part.length() > (next < 0 ? 0 : MAX_PART)) {
                    link.send(new FromWorker.Transcript(name, !sentBytes.containsKey(file), part.toString()));
                    sentBytes.put(file, end);
                    part.setLength(0);
                }
            }
        } catch (IOException e) {
            Log.error("cannot read a transcript", e);
        }
    }

    private String convert(String line) {
        ObjectNode entry =
                (ObjectNode) mapTexts(AgentPayloads.parse(line), text -> Texts.clip(redactor.redact(text), MAX_TEXT));
        if (entry.path("timestamp").isTextual()) {
            entry.put("timestamp", AgentPayloads.time(entry).plus(clockOffset).toString());
        }
        return Json.compact(entry);
    }

    private static String safe(@Nullable Path name) {
        return String.valueOf(name).replaceAll("[^\\w.-]|^\\.", "_");
    }
}
