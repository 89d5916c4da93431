package dev.ait.daemon.attempt.hosted;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.result.ListRow.Verdict;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The checks of one commit, each with its latest run. */
public record CiChecks(List<Run> runs) {
    private static final Set<String> GOOD = Set.of("success", "neutral", "skipped");
    private static final Set<String> UNDECIDED = Set.of("", "pending", "expected");

    /** {@code result} is GitHub's word in lower case, and is empty until the run has ended. */
    public record Run(String name, String result, String startedAt, String url) {
        Verdict verdict() {
            return GOOD.contains(result)
                    ? Verdict.PASSED
                    : UNDECIDED.contains(result) ? Verdict.PENDING : Verdict.FAILED;
        }

        boolean wasCancelled() {
            return result.equals("cancelled");
        }
    }

    /** Reads check runs, commit statuses or workflow runs, as {@code gh} prints them. */
    public static CiChecks of(Stream<JsonNode> entries) {
        // A run that waits has no start yet, and a cancelled one says nothing about the commit.
        Comparator<Run> later = Comparator.comparing((Run run) -> !run.wasCancelled())
                .thenComparing(run ->
                        run.verdict() == Verdict.PENDING && run.startedAt().compareTo("1") < 0)
                .thenComparing(Run::startedAt);
        Map<String, Run> latest = new LinkedHashMap<>();
        entries.map(CiChecks::read)
                .forEach(run -> latest.merge(
                        run.name().isEmpty() ? "#" + latest.size() : run.name(), run, BinaryOperator.maxBy(later)));
        return new CiChecks(List.copyOf(latest.values()));
    }

    /** Empty if there is no check. */
    public Optional<Verdict> verdict() {
        return Stream.of(Verdict.FAILED, Verdict.PENDING, Verdict.PASSED)
                .filter(verdict -> !with(verdict).isEmpty())
                .findFirst();
    }

    List<Run> with(Verdict verdict) {
        return runs.stream().filter(run -> run.verdict() == verdict).toList();
    }

    private static Run read(JsonNode entry) {
        return new Run(
                String.join(" / ", texts(entry, "workflowName", "name", "context")),
                entry.path(entry.has("state") ? "state" : "conclusion")
                        .asText("")
                        .toLowerCase(Locale.ROOT),
                entry.path("startedAt").asText(""),
                String.join("", texts(entry, "detailsUrl", "targetUrl")));
    }

    private static List<String> texts(JsonNode entry, String... fields) {
        return Stream.of(fields)
                .map(field -> entry.path(field).asText(""))
                .filter(text -> !text.isEmpty())
                .toList();
    }
}
