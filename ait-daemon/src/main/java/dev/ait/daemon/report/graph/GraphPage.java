package dev.ait.daemon.report.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.WorkGraph;
import dev.ait.schema.result.WorkGraph.GraphAttempt;
import dev.ait.schema.result.WorkGraph.GraphCommit;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a work graph as one self-contained HTML page. The page contains no data beyond what it displays. */
public final class GraphPage {
    private static final String RESOURCES = "/dev/ait/daemon/server/web/page/";
    private static final int MAX_FILES = 500;

    private final RepoLayout layout;
    private final LocalPaths local;
    private final boolean prompts;
    private final Map<String, Integer> paths = new LinkedHashMap<>();

    /** The types of {@code graph.js} mirror these. An attempt's files are positions in {@code paths}. */
    record Data(
            String repository,
            String generatedAt,
            int intentCount,
            boolean truncated,
            Map<String, String> filters,
            List<Item> intents,
            List<String> paths) {}

    record Item(String title, String status, String createdAt, List<Try> attempts) {}

    record Try(
            String id,
            String name,
            String agent,
            @Nullable String model,
            String status,
            String outcome,
            List<String> reasons,
            String startedAt,
            @Nullable String endedAt,
            List<Integer> files,
            int fileCount,
            List<Change> commits,
            List<String> prompts) {}

    record Change(String oid, String subject, long insertions, long deletions) {}

    private GraphPage(RepoLayout layout, Caller caller, boolean prompts) {
        this.prompts = prompts;
        this.layout = layout;
        this.local = new LocalPaths(layout, caller);
    }

    /** Writes the page and returns its path: {@code output}, or a file in ait's directory if that is null. */
    public static Path write(
            RepoLayout layout, Caller caller, WorkGraph graph, boolean prompts, @Nullable String output) {
        if (output == null) {
            AitDirectory.ensure(layout);
        }
        Path file = output == null
                ? layout.ait().resolve("report/graph.html")
                : ByteStrings.resolve(caller.cwd(), output).normalize();
        if (Disk.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new AitException(ErrorCode.INVALID_INPUT, file + " is not a plain file")
                    .hint("name a file, as in: --output graph.html");
        }
        Disk.publish(file, new GraphPage(layout, caller, prompts).html(graph), "rw-r--r--");
        return file;
    }

    private String html(WorkGraph graph) {
        String style = resource("style/base.css") + resource("graph/graph.css");
        String script = resource("graph/graph.js");
        // Escape "<", so that nothing in the data can close its script element.
        String data = Json.compact(data(graph)).replace("<", "\\u003c");
        Map<String, String> parts = Map.of(
                "<!--@STYLE@-->", "<style>" + style + "</style>",
                "@STYLE_HASH@", hash(style),
                "<!--@SCRIPT@-->", "<script type=\"module\">" + script + "</script>",
                "@SCRIPT_HASH@", hash(script),
                "<!--@DATA@-->", "<script id=\"data\" type=\"application/json\">" + data + "</script>");
        return Pattern.compile("(?:<!--)?@[A-Z_]+@(?:-->)?")
                .matcher(resource("graph/graph.html"))
                .replaceAll(key -> Matcher.quoteReplacement(parts.get(key.group())));
    }

    private Data data(WorkGraph graph) {
        List<Item> intents = graph.intents().stream().map(this::intent).toList();
        Map<String, String> filters = new TreeMap<>(graph.filters());
        filters.replaceAll((name, value) -> text(value));
        return new Data(
                text(String.valueOf(layout.root().getFileName())),
                graph.generatedAt(),
                graph.intentCount(),
                graph.truncated(),
                filters,
                intents,
                paths.keySet().stream().map(GraphPage::visible).toList());
    }

    /**
     * A generated title comes from a prompt, as do the attempt names and commit subjects made from it. All are hidden
     * unless prompts were requested.
     */
    private Item intent(WorkGraph.GraphIntent intent) {
        boolean hideNames = intent.untitled() && !prompts;
        return new Item(
                hideNames ? "Untitled " + intent.shortId() : text(intent.title()),
                intent.standing(),
                intent.createdAt(),
                intent.attempts().stream()
                        .map(attempt -> attempt(attempt, hideNames))
                        .toList());
    }

    private Try attempt(GraphAttempt attempt, boolean hideNames) {
        List<String> files = attempt.written().stream()
                .filter(path -> !path.startsWith("/") && !path.startsWith("../"))
                .toList();
        return new Try(
                attempt.id(),
                hideNames ? attempt.shortId() : attempt.name(),
                text(attempt.agentId()),
                attempt.agentModel() == null ? null : text(attempt.agentModel()),
                attempt.status(),
                attempt.outcomeClass(),
                Stream.of(Json.read(attempt.outcomeReasonsJson(), String[].class))
                        .map(this::text)
                        .toList(),
                attempt.startedAt(),
                attempt.endedAt(),
                files.stream()
                        .limit(MAX_FILES)
                        .map(path -> paths.computeIfAbsent(path, key -> paths.size()))
                        .toList(),
                files.size(),
                attempt.commits().stream()
                        .map(commit -> change(commit, hideNames))
                        .toList(),
                attempt.prompts().stream().map(this::text).toList());
    }

    private Change change(GraphCommit commit, boolean hideNames) {
        return new Change(
                commit.commitOid(), hideNames ? "" : text(commit.subject()), commit.insertions(), commit.deletions());
    }

    private String text(String text) {
        return visible(local.removeFrom(text));
    }

    /** Bytes that are not UTF-8 and marks that reorder text become the replacement character. */
    private static String visible(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        text.codePoints()
                .map(c -> ByteStrings.isRawByte(c) || (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069)
                        ? 0xfffd
                        : c)
                .forEach(shown::appendCodePoint);
        return shown.toString();
    }

    /** Normalises line endings as a browser does before it checks the content security policy's hash. */
    private static String resource(String name) {
        try (InputStream in = requireNonNull(GraphPage.class.getResourceAsStream(RESOURCES + name), name)) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        return "sha256-" + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Ids.sha256(text)));
    }
}
