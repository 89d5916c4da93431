package dev.ait.daemon.memory.index;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.MemoryLint;
import dev.ait.schema.result.MemoryPolicy;
import dev.ait.schema.result.MemoryPolicyInit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The memory policy: what may be remembered, and what may be recalled. */
public final class MemoryRules {
    static final String EXCLUDED = "[EXCLUDED BY MEMORY POLICY]";
    private static final Set<String> SEVERITIES = Set.of("error", "warning", "info");
    private static final MemoryPolicy DEFAULT = new MemoryPolicy(
            List.of(".env", ".env.*", "*.pem", "*.key", "secrets/"),
            List.of("BEGIN PRIVATE KEY", "BEGIN RSA PRIVATE KEY", "BEGIN OPENSSH PRIVATE KEY"),
            List.of(
                    "manual",
                    "manual:*",
                    "agent:*",
                    "agent-memory:*",
                    "attempt-memory:*",
                    "durable-memory:*",
                    "transcript-summary:*"),
            List.of(),
            List.of("error"));

    private final MemoryPolicy settings;
    private final IgnorePatterns paths;

    private MemoryRules(MemoryPolicy settings) {
        this.settings = settings;
        this.paths = new IgnorePatterns(settings.excludePaths());
    }

    /** Loads the repository's policy. Keys that are missing from its file have their defaults. */
    public static MemoryRules load(RepoLayout layout) {
        Path file = file(layout);
        return new MemoryRules(
                TextFiles.read(file).map(found -> parse(file, found.text())).orElse(DEFAULT));
    }

    /** Writes the default policy file. An existing file is replaced only with {@code force}. */
    public static MemoryPolicyInit init(RepoLayout layout, boolean force) {
        Path file = file(layout);
        boolean create = force || !Disk.exists(file);
        if (create) {
            AitDirectory.ensure(layout);
            Disk.publish(file, Json.pretty(DEFAULT) + "\n", "rw-r--r--");
        }
        return new MemoryPolicyInit(file.toString(), create, load(layout).settings());
    }

    public MemoryPolicy settings() {
        return settings;
    }

    public boolean excludesPath(String path) {
        for (int slash = path.indexOf('/', 1); slash > 0; slash = path.indexOf('/', slash + 1)) {
            if (paths.matches(path.substring(0, slash), true)) {
                return true;
            }
        }
        return paths.matches(path, false);
    }

    boolean excludesTranscript(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return settings.excludeTranscriptPatterns().stream()
                .anyMatch(pattern -> lower.contains(pattern.toLowerCase(Locale.ROOT)));
    }

    public boolean allowsSource(String source) {
        return settings.recallSourceAllow().stream().anyMatch(pattern -> fits(pattern, source))
                && settings.recallSourceBlock().stream().noneMatch(pattern -> fits(pattern, source));
    }

    public boolean blocks(MemoryLint.Issue issue) {
        return settings.recallLintBlockSeverities().contains(issue.severity());
    }

    /** A hash of the exclusions. When it changes, the notes must be written again. */
    String exclusions() {
        return Ids.sha256(Json.compact(List.of(settings.excludePaths(), settings.excludeTranscriptPatterns())));
    }

    private static boolean fits(String pattern, String source) {
        return source.matches("(?s)"
                + Arrays.stream(pattern.split("\\*+", -1)).map(Pattern::quote).collect(Collectors.joining(".*")));
    }

    private static Path file(RepoLayout layout) {
        return layout.ait().resolve("memory-policy.json");
    }

    private static MemoryPolicy parse(Path file, String text) {
        JsonNode root;
        try {
            root = Json.mapper().readTree(text);
        } catch (JsonProcessingException e) {
            throw invalid(file
                    + (e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr()) + ": this is not valid JSON");
        }
        if (!root.isObject()) {
            throw invalid(file + ": the policy must be a JSON object");
        }
        MemoryPolicy policy = new MemoryPolicy(
                strings(file, root, "exclude_paths", DEFAULT.excludePaths()),
                strings(file, root, "exclude_transcript_patterns", DEFAULT.excludeTranscriptPatterns()),
                strings(file, root, "recall_source_allow", DEFAULT.recallSourceAllow()),
                strings(file, root, "recall_source_block", DEFAULT.recallSourceBlock()),
                strings(file, root, "recall_lint_block_severities", DEFAULT.recallLintBlockSeverities()).stream()
                        .map(severity -> severity.toLowerCase(Locale.ROOT))
                        .toList());
        if (!SEVERITIES.containsAll(policy.recallLintBlockSeverities())) {
            throw invalid(file + ": recall_lint_block_severities takes only error, warning and info");
        }
        return policy;
    }

    private static List<String> strings(Path file, JsonNode root, String key, List<String> otherwise) {
        JsonNode list = root.get(key);
        if (list == null) {
            return otherwise;
        }
        if (!list.isArray()
                || list.valueStream()
                        .anyMatch(item -> !item.isTextual() || item.asText().isBlank())) {
            throw invalid("%s: %s must be a list of strings, none of them empty".formatted(file, key));
        }
        return list.valueStream().map(item -> item.asText().strip()).toList();
    }

    private static AitException invalid(String message) {
        return new AitException(ErrorCode.INVALID_INPUT, message)
                .hint("correct it, or start again with: ait memory policy init --force");
    }
}
