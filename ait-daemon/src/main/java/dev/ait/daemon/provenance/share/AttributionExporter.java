package dev.ait.daemon.provenance.share;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.provenance.blame.RangeAuthorship;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.schema.Build;
import dev.ait.schema.Json;
import dev.ait.schema.result.AttributedLines;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** Exports attribution in formats that other tools read. */
public final class AttributionExporter {
    private static final String AGENT_TRACE_VERSION = "0.1.0";
    private static final int MAX_MODEL_ID = 250;

    private final Repo repo;
    private final RangeAuthorship authorship;

    public AttributionExporter(Repo repo, RangeAuthorship authorship) {
        this.repo = repo;
        this.authorship = authorship;
    }

    /** The commits of the range that were committed since a time, newest first. */
    public List<CommitList.Entry> commits(Caller caller, String range, Instant since) {
        return new CommitList(repo.gitAtCaller(caller))
                .in(range).stream()
                        .filter(commit -> commit.committed() >= since.getEpochSecond())
                        .toList();
    }

    public List<AttributedLines> rows(Caller caller, List<CommitList.Entry> commits, boolean prompts) {
        UnaryOperator<LineSource> withPrompt = prompts ? authorship.withPrompts() : LineSource::withoutPrompt;
        List<AttributedLines> rows = new ArrayList<>();
        for (RangeAuthorship.Commit commit : authorship.of(caller, commits)) {
            commit.files()
                    .forEach((path, authors) -> authors.ranges().forEach(range -> {
                        LineSource source = withPrompt.apply(range.source());
                        rows.add(new AttributedLines(
                                commit.entry().oid(),
                                time(commit),
                                path,
                                range.from() + 1,
                                range.to(),
                                source.origin(),
                                source.evidence(),
                                source.attemptId(),
                                source.attemptName(),
                                source.intent(),
                                source.agentId(),
                                source.model(),
                                source.tool(),
                                source.prompt()));
                    }));
        }
        return rows;
    }

    /**
     * One Agent Trace record for each attributed commit. Its id is derived from the commit, so every export gives the
     * same id.
     */
    public List<ObjectNode> agentTraces(Caller caller, List<CommitList.Entry> commits) {
        List<ObjectNode> records = new ArrayList<>();
        for (RangeAuthorship.Commit commit : authorship.of(caller, commits)) {
            ObjectNode record = Json.object()
                    .put("version", AGENT_TRACE_VERSION)
                    .put(
                            "id",
                            UUID.nameUUIDFromBytes(("ait:" + commit.entry().oid()).getBytes(UTF_8))
                                    .toString())
                    .put("timestamp", time(commit));
            record.putObject("vcs")
                    .put("type", "git")
                    .put("revision", commit.entry().oid());
            record.putObject("tool")
                    .put("name", "ait")
                    .put("version", Build.current().version());
            ArrayNode files = record.putArray("files");
            ObjectNode attempts =
                    record.putObject("metadata").putObject("dev.ait").putObject("attempts");
            commit.files().forEach((path, authors) -> {
                ArrayNode conversations = files.addObject().put("path", path).putArray("conversations");
                Map<ObjectNode, ArrayNode> ranges = new HashMap<>();
                for (FileSources.Range range : authors.ranges()) {
                    LineSource source = range.source().withoutPrompt();
                    ranges.computeIfAbsent(
                                    conversation(source),
                                    key -> conversations
                                            .addObject()
                                            .<ObjectNode>setAll(key)
                                            .putArray("ranges"))
                            .addObject()
                            .put("start_line", range.from() + 1)
                            .put("end_line", range.to());
                    if (source.attemptId() != null) {
                        attempts.putObject(source.attemptId())
                                .put("name", source.attemptName())
                                .put("intent", source.intent());
                    }
                }
            });
            records.add(record);
        }
        return records;
    }

    private static ObjectNode conversation(LineSource source) {
        ObjectNode conversation = Json.object();
        if (source.attemptId() != null) {
            conversation.put("url", "ait://attempt/" + URLEncoder.encode(source.attemptId(), UTF_8));
        }
        ObjectNode contributor = conversation
                .putObject("contributor")
                .put(
                        "type",
                        switch (source.origin()) {
                            case AGENT -> "ai";
                            case HUMAN -> "human";
                            case UNKNOWN -> "unknown";
                        });
        if (source.model() != null) {
            contributor.put("model_id", Texts.clip(withProvider(source.model()), MAX_MODEL_ID));
        }
        return conversation;
    }

    /** Agent Trace names a model as {@code provider/model}. One of an unknown maker stays as the agent gave it. */
    static String withProvider(String model) {
        if (model.contains("/")) {
            return model;
        }
        if (model.startsWith("claude-")) {
            return "anthropic/" + model;
        }
        if (model.startsWith("gemini-")) {
            return "google/" + model;
        }
        return model.matches("(gpt-|codex-|o\\d).*") ? "openai/" + model : model;
    }

    private static String time(RangeAuthorship.Commit commit) {
        return Times.text(Instant.ofEpochSecond(commit.entry().committed()));
    }
}
