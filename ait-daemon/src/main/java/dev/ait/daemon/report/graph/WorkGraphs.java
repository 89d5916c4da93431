package dev.ait.daemon.report.graph;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.OutcomeClassifier;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.GraphTable.AttemptRow;
import dev.ait.daemon.repo.store.GraphTable.IntentRow;
import dev.ait.daemon.repo.store.GraphTable.Selection;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Outcome;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.result.WorkGraph;
import dev.ait.schema.result.WorkGraph.GraphAttempt;
import dev.ait.schema.result.WorkGraph.GraphIntent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the tree of intents, attempts, files and commits from the database alone. */
public final class WorkGraphs {
    private static final int BATCH = 500;
    private static final int HOT_FILES = 8;
    private static final int SHORT_ID = 8;
    private static final List<String> STATUSES = Stream.<Named>concat(
                    Stream.of(VerifiedStatus.values()), Stream.of(ReportedStatus.values()))
            .map(Named::text)
            .toList();
    /** The outcomes that are not also statuses. They apply only to attempts that succeeded or failed. */
    private static final List<String> OUTCOMES =
            List.of("succeeded_noop", "needs_review", "failed_with_evidence", "failed_interrupted", "failed_infra");

    private final Repo repo;

    /** {@code limit} counts the intents that pass the filters. {@code questions} includes the attempts that only answered. */
    public record Options(
            @Nullable String status,
            @Nullable String agent,
            @Nullable String file,
            int limit,
            boolean prompts,
            boolean questions) {
        public Options(
                @Nullable String status, @Nullable String agent, @Nullable String file, int limit, boolean prompts) {
            this(status, agent, file, limit, prompts, true);
        }
    }

    public WorkGraphs(Repo repo) {
        this.repo = repo;
    }

    public WorkGraph build(Caller caller, Options options) {
        if (options.limit() < 0) {
            throw new AitException(ErrorCode.USAGE, "--limit cannot be negative");
        }
        Selection wanted =
                new Selection(options.agent(), relativeToRoot(caller, options.file()), statuses(options.status()));
        Map<String, String> filters = new TreeMap<>();
        Optional.ofNullable(options.status()).ifPresent(status -> filters.put("status", status));
        Optional.ofNullable(wanted.agent()).ifPresent(agent -> filters.put("agent", agent));
        Optional.ofNullable(wanted.file()).ifPresent(file -> filters.put("file", file));
        return repo.store().read(tx -> {
            List<GraphIntent> found = intents(tx, options, wanted);
            List<GraphIntent> intents = found.stream().limit(options.limit()).toList();
            List<GraphAttempt> attempts = intents.stream()
                    .flatMap(intent -> intent.attempts().stream())
                    .toList();
            Map<String, Integer> topics = tx.graph().noteTopics();
            return new WorkGraph(
                    repo.layout().root().toString(),
                    repo.layout().database().toString(),
                    repo.timestamp(),
                    true,
                    tx.graph().intentCount(),
                    tx.graph().attemptCount(),
                    intents.size(),
                    attempts.size(),
                    found.size() > intents.size(),
                    topics.values().stream().mapToInt(count -> count).sum(),
                    topics,
                    filters,
                    summary(attempts),
                    intents,
                    null);
        });
    }

    /** Returns more intents than the limit if more match, so that the caller can tell that the list is truncated. */
    private static List<GraphIntent> intents(Transaction tx, Options options, Selection wanted) {
        List<GraphIntent> found = new ArrayList<>();
        long below = Long.MAX_VALUE;
        for (int batch = Math.min(BATCH - 1, options.limit()) + 1; found.size() <= options.limit(); batch = BATCH) {
            List<IntentRow> rows = tx.graph().intents(wanted, options.questions(), below, batch);
            if (rows.isEmpty()) {
                break;
            }
            Map<String, List<AttemptRow>> byIntent =
                    tx.graph().attempts(wanted, rows.stream().map(IntentRow::id).toList()).stream()
                            .collect(Collectors.groupingBy(row -> row.attempt().intentId()));
            for (IntentRow intent : rows) {
                List<GraphAttempt> attempts = byIntent.getOrDefault(intent.id(), List.of()).stream()
                        .map(row -> attempt(
                                row,
                                options.prompts() ? prompts(tx, row.attempt().id()) : List.of()))
                        .filter(attempt -> options.status() == null
                                || !OUTCOMES.contains(options.status())
                                || attempt.outcomeClass().equals(options.status()))
                        .toList();
                if (wanted.isEverything() || !attempts.isEmpty()) {
                    found.add(new GraphIntent(
                            intent.id(),
                            shortId(intent.id()),
                            intent.title(),
                            intent.untitled(),
                            intent.kind(),
                            intent.status(),
                            intent.createdAt(),
                            attempts));
                }
                below = intent.number();
            }
        }
        return found;
    }

    private static GraphAttempt attempt(AttemptRow row, List<String> prompts) {
        Attempt attempt = row.attempt();
        Outcome outcome = new OutcomeClassifier(attempt, row.verdict())
                .classify(row.testsFailed(), row.files(), !row.commits().isEmpty());
        return new GraphAttempt(
                attempt.id(),
                shortId(attempt.id()),
                attempt.name(),
                attempt.ordinal(),
                attempt.agentId(),
                attempt.agentModel(),
                attempt.startedAt(),
                attempt.endedAt(),
                attempt.reportedStatus(),
                attempt.verifiedStatus(),
                outcome.outcomeClass(),
                outcome.confidence(),
                Json.compact(outcome.reasons()),
                requireNonNullElse(attempt.rawTraceRef(), ""),
                row.files(),
                row.commits(),
                prompts);
    }

    private static List<String> prompts(Transaction tx, String attemptId) {
        return Stream.concat(
                        tx.runs().of(attemptId).stream()
                                .map(RunTable.Run::prompt)
                                .filter(Objects::nonNull),
                        tx.evidence().prompts(attemptId, Long.MIN_VALUE, Long.MAX_VALUE).stream())
                .distinct()
                .toList();
    }

    private static WorkGraph.GraphSummary summary(List<GraphAttempt> attempts) {
        return new WorkGraph.GraphSummary(
                count(attempts.stream().map(attempt -> attempt.verifiedStatus().text())),
                count(attempts.stream().map(GraphAttempt::outcomeClass)),
                count(attempts.stream().map(GraphAttempt::agentId)),
                count(attempts.stream().flatMap(attempt -> attempt.written().stream())).entrySet().stream()
                        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                        .limit(HOT_FILES)
                        .map(file -> new WorkGraph.HotFile(file.getKey(), file.getValue()))
                        .toList());
    }

    private static Map<String, Integer> count(Stream<String> values) {
        return values.collect(Collectors.toMap(value -> value, value -> 1, Integer::sum, TreeMap::new));
    }

    private static Set<String> statuses(@Nullable String status) {
        if (status == null) {
            return Set.of();
        }
        if (OUTCOMES.contains(status)) {
            return Set.of(VerifiedStatus.SUCCEEDED.text(), VerifiedStatus.FAILED.text());
        }
        if (!STATUSES.contains(status)) {
            throw new AitException(ErrorCode.USAGE, "'%s' is not a status or an outcome".formatted(status))
                    .hint("use one of: " + String.join(", ", STATUSES) + ", " + String.join(", ", OUTCOMES));
        }
        return Set.of(status);
    }

    /**
     * A path that is absolute or starts with {@code ./} or {@code ../} is made relative to the checkout's root. Any
     * other text is left as it is, to match part of a path.
     */
    private @Nullable String relativeToRoot(Caller caller, @Nullable String file) {
        if (file == null || !file.matches("(?s)\\.{0,2}/.*")) {
            return file;
        }
        Path place = RealPaths.of(ByteStrings.resolve(caller.cwd(), file).normalize());
        return repo.checkoutOf(caller)
                .filter(place::startsWith)
                .map(top -> top.relativize(place).toString())
                .orElse(file);
    }

    /** Uses the end of the id, because the start is a timestamp that many ids share. */
    private static String shortId(String id) {
        return id.substring(Math.max(0, id.length() - SHORT_ID));
    }
}
